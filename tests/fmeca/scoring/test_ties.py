from fmeca.domain.scoring.ties import separated_ties
from tests.support import import_file


def test_the_code_in_a_tie_counts_the_modes_that_are_not_listed(facilitator, system):
    facilitator.edit(f"systems/{system.pk}/", rulebase="severity-first")
    severe = [f"Severe {number},9,2,4" for number in range(8)]
    import_file(facilitator, system, "\n".join(["Failure mode,S,O,D", *severe, "Frequent,1,9,8"]))

    [tie] = separated_ties(system)

    assert (tie.rpn, tie.unlisted) == (72, 1)
    # CFMI = min(9, 9, 8) = 8, which only the severity of 9 reaches. Among the listed modes alone it would be 2.
    assert [(mode.failure_mode[:6], code) for mode, code in tie.modes_with_codes] == [("Severe", 1)] * 8
