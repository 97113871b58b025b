"""The intervals of inspections and of failure-finding tasks."""

#: The failure-finding formulas are linear approximations, which hold below this unavailability.
MAX_UNAVAILABILITY = 0.05
#: A computed interval that is longer than this gets a caution.
MAX_CREDIBLE_YEARS = 10


def inspection_interval(pf_interval: float) -> float:
    """T = P-F interval / 2."""
    return pf_interval / 2


def failure_finding_interval(unavailability: float, device_mtbf: float) -> float:
    """T = 2 × unavailability × the device's MTBF."""
    return 2 * unavailability * device_mtbf


def unavailability_at(interval: float, device_mtbf: float) -> float:
    """The share of the time that a device which is checked every T lies failed: U = T / (2 × its MTBF)."""
    return interval / (2 * device_mtbf)


def tolerated_unavailability(between_demands: float, between_multiple_failures: float) -> float:
    """U = mean time between demands / tolerated mean time between multiple failures."""
    return between_demands / between_multiple_failures
