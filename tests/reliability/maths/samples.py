import math

from reliability.maths.samples import Sample


def sample_of(times, limit=math.inf):
    return Sample.of((min(time, limit), time <= limit, 1) for time in times)
