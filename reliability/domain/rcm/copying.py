"""A copy of a failure mode that concerns safety concerns it too."""

from collections.abc import Mapping

from fmeca.domain.changes import Change, Differences
from fmeca.domain.edits import save_new
from fmeca.models import FailureMode
from reliability.models import RcmAnalysis


def copy_safety_answers(change: Change, copies: Mapping[int, FailureMode]) -> None:
    """Nothing else is copied. That a failure is harmless, or that a task works, may not hold in the copy's place."""
    for original in RcmAnalysis.objects.filter(failure_mode__in=copies):
        if not original.concerns_safety:
            continue
        analysis = RcmAnalysis(
            system=change.system,
            failure_mode=copies[original.failure_mode_id],
            evident=original.evident,
            safety=original.safety,
            safety_reopened=original.safety_reopened,
        )
        answers = {"evident": original.evident, "safety": original.safety}
        differences: Differences = {name: (None, answer) for name, answer in answers.items() if answer is not None}
        save_new(change, analysis, "rcmanalysis.copied", differences)
