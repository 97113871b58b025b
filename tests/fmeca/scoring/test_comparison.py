from tests.support import import_file


def test_the_comparison_puts_the_widest_disagreement_first(facilitator, system):
    facilitator.edit(f"systems/{system.pk}/", methods=["rpn", "criticality-number"])
    import_file(facilitator, system, "Failure mode,S,O,D,SN,PN\nA,9,9,9,1,1\nB,5,5,5,4,4\nC,2,2,2,2,2\n")
    answer = facilitator.get(f"systems/{system.pk}/method-comparison/")
    assert answer["results"][0]["ref"] == "F1"
