"""Times surpyval's censored Weibull fit."""

import json
import sys
import timeit
from functools import partial

import numpy as np
from surpyval import Weibull

answers = []
for times, failed in json.load(sys.stdin):
    work = partial(Weibull.fit, x=np.array(times), c=1 - np.array(failed, int))
    model = work()
    answers.append({"seconds": min(timeit.repeat(work, number=1, repeat=7)), "beta": model.beta, "eta": model.alpha})
json.dump(answers, sys.stdout)
