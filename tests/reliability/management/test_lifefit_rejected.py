def test_a_rejected_fit_gives_its_parameters_and_no_ages(command, lifefit):
    two_populations = "\n".join(map(str, ["Hours", *range(40, 55), *range(2500, 4000, 100)])).encode()
    answer = lifefit(two_populations)
    assert (answer["doubt"], answer["b10"], answer["mean_life"]) == ("rejected_fit", None, None)
    assert answer["parameters"]["beta"] < 1
    assert "The fit is rejected, so it gives no B10 or mean life." in answer["warnings"]
    assert "\nmean_life,,,\nb10,,,\n" in command("lifefit", two_populations, "--format", "csv")
    assert ["b10", "-", "-", "-"] in [line.split() for line in command("lifefit", two_populations).splitlines()]
