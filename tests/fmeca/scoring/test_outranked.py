from tests.support import import_file

HEADER = "Ref,Failure mode,Severity,Occurrence,Detection\n"


def test_a_mode_below_one_that_is_no_worse_is_flagged(facilitator, system):
    import_file(facilitator, system, HEADER + "A,Wear,9,8,1\nB,Leak,9,9,1\nC,Burst,2,10,2\n")
    assert {ref: row["outranked_by"] for ref, row in facilitator.ranking(system).items()} == {
        "A": None,
        "B": "A",
        "C": None,
    }
    assert "FRPN puts it below A" in facilitator.reads(f"/systems/{system.pk}/ranking/")
    facilitator.edit(f"systems/{system.pk}/", rulebase="monotone")
    assert {row["outranked_by"] for row in facilitator.ranking(system).values()} == {None}
