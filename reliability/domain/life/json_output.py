"""A life analysis as the API and `fmeca lifefit` give it, and as revisions store it."""

from reliability.domain.life.results import Estimate, LifeAnalysis
from reliability.maths.bounds import Bounds


def analysis_json(life: LifeAnalysis) -> dict[str, object]:
    data: dict[str, object] = {
        "advice": life.advice.value,
        "doubt": life.conclusion.doubt.value if life.conclusion.doubt else None,
        "to_settle": life.conclusion.to_settle or None,
        "questions": [{"setting": question.setting, "text": question.text} for question in life.questions],
        "failures": life.failures,
        "suspensions": life.suspensions,
        "mtbf": life.mtbf,
        "mtbf_bounds": list(life.mtbf_bounds) if life.mtbf_bounds else None,
        "trend": _trend_json(life),
        "parameters": None,
        "warnings": list(life.warnings),
    }
    if estimate := life.estimate or life.set_aside:
        data |= _fit_json(estimate)
        data |= _ages_json(estimate) if life.estimate else dict.fromkeys(_ages_json(estimate))
        data["target_reliability"] = life.options.target_reliability
        data["pattern"] = life.conclusion.pattern.value if life.conclusion.pattern else None
    data["verdict"] = life.verdict
    return data


def _trend_json(life: LifeAnalysis) -> dict[str, object] | None:
    trend = life.trend
    if trend is None:
        return None
    outlook = life.outlook
    return {
        "laplace": trend.laplace,
        "p": trend.p,
        "adjusted_laplace": trend.adjusted,
        "shape": trend.shape,
        "direction": trend.direction.value,
        "mtbf_now": outlook.mtbf_now if outlook else None,
        "failures_next_year": outlook.failures_next_year if outlook else None,
        "failures_next_year_at_todays_rate": outlook.failures_at_todays_rate if outlook else None,
    }


def _fit_json(estimate: Estimate) -> dict[str, object]:
    return {
        "parameters": estimate.distribution.parameters,
        "distribution": estimate.distribution.family,
        "method": estimate.method,
        "bounds": _bounds_json(estimate.bounds),
        "conditional_bounds": _bounds_json(estimate.conditional_bounds),
        "likelihood_bounds": _bounds_json(estimate.likelihood_bounds),
        "goodness": estimate.goodness.to_json() if estimate.goodness else None,
        "aicc": estimate.aicc,
    }


def _ages_json(estimate: Estimate) -> dict[str, object]:
    return {
        "mean_life": estimate.mean_life,
        "b10": estimate.b10,
        "b10_bounds": estimate.b10_bounds.to_json() if estimate.b10_bounds else None,
        "age_at_target": estimate.age_at_target,
        "best_replacement_age": estimate.best_replacement_age,
    }


def _bounds_json(bounds_by_name: dict[str, Bounds] | None) -> dict[str, list[float]] | None:
    if bounds_by_name is None:
        return None
    return {name: bounds.to_json() for name, bounds in bounds_by_name.items()}
