"""A censored Weibull fit with its bounds, against the faster of SciPy's fit and surpyval's."""

from functools import partial

import numpy as np
from scipy import stats

from benchmarks.measuring import ask_peer, best_time
from reliability.maths.distributions import Floats
from reliability.maths.fitting import fit
from reliability.maths.samples import Sample

TARGETS = {"vs_fastest_peer": (20, None), "max_difference": (None, 0.001)}
_SIZES = (35, 10_000)


def _ours(times: Floats, failed: Floats) -> tuple[dict[str, float], object]:
    fitted = fit(Sample(times, failed, np.ones(len(times))))
    return fitted.distribution.parameters, fitted.bounds


def run() -> dict[str, float]:
    chance, samples = np.random.default_rng(1), []
    for size in _SIZES:
        lives, limits = 1000 * chance.weibull(1.8, size), chance.uniform(300, 2500, size)
        samples.append((np.minimum(lives, limits), (lives <= limits).astype(np.float64)))
    peers = ask_peer("surpyval==0.30", "weibull.py", [[array.tolist() for array in sample] for sample in samples])
    figures, ratios, differences = {}, [], []
    for size, (times, failed), peer in zip(_SIZES, samples, peers, strict=True):
        scipy_fit = partial(stats.weibull_min.fit, stats.CensoredData.right_censored(times, failed == 0), floc=0)
        (beta, _, eta), (ours, _) = scipy_fit(), _ours(times, failed)
        differences += [abs(ours["beta"] / other - 1) for other in (beta, peer["beta"])]
        differences += [abs(ours["eta"] / other - 1) for other in (eta, peer["eta"])]
        seconds, by_scipy = best_time(partial(_ours, times, failed), 50), best_time(scipy_fit, 7)
        ratios.append(min(by_scipy, peer["seconds"]) / seconds)
        for name, value in (("ours", seconds), ("scipy", by_scipy), ("surpyval", peer["seconds"])):
            figures[f"{name}_ms_at_{size}"] = round(1000 * value, 3)
    return {"vs_fastest_peer": round(min(ratios), 1), "max_difference": float(max(differences))} | figures
