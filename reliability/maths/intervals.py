"""The intervals of inspections and of failure-finding tasks."""

#: The failure-finding formulas are linear approximations, which hold below this unavailability.
MOST_UNAVAILABILITY = 0.05


def inspection_interval(pf_interval: float) -> float:
    return pf_interval / 2


def failure_finding_interval(unavailability: float, device_mtbf: float) -> float:
    return 2 * unavailability * device_mtbf


def tolerated_unavailability(between_demands: float, between_multiple_failures: float) -> float:
    return between_demands / between_multiple_failures
