import pytest
from django.core.management import CommandError


@pytest.mark.parametrize(
    "content",
    [
        b"95\n180\n260\n410\n",
        b"Pump lives\n\nMy hours\n95\n180\n260\n410\n",
        b"Unit;Age;Censored\nA;95;0\nB;180;0\nC;260;0\nD;410,0;no",
    ],
)
def test_lists_of_times_in_other_shapes(content, lifefit):
    assert lifefit(content, "--distribution", "exponential")["parameters"] == {"mean": pytest.approx(945 / 4)}


@pytest.mark.parametrize(
    "content",
    [
        "N°;TBF (h);Status\n1;100;F\n2;200;F\n3;300;S\n",
        "Hours,Still running\n100,No\n200,No\n300,Yes\n",
        "# Exported: 2023-03-21\nTime,Status\n100,F\n200,F\n300,S\n",
        "Unit,Hours,Failed\nA,100,yes\nB,200,yes\nC,300,no\n",
        "Unit,Hours\nA,200\nB,400\n",
        "Hours,Censor\n100,0\n200,0\n300,1\n",
        "Failures,Suspensions\n100,300\n200,\n",
        "Time,Failures,Suspensions\n100,1,0\n150,0,2\n200,1,\n",
    ],
)
def test_ways_of_marking_suspensions(content, lifefit):
    answer = lifefit(content.encode())
    assert (answer["failures"], answer["mtbf"]) == (2, 300)


def test_two_columns_that_could_be_the_time_are_asked_about(lifefit):
    with pytest.raises(CommandError, match=r"could be “Time to failure.*Which one is"):
        lifefit(b"Hours at install,Hours at failure\n1000,1500\n2000,2300\n")


def test_a_rejected_fit_keeps_its_ages_for_scripts_and_warns_of_them(lifefit):
    two_populations = "\n".join(map(str, ["Hours", *range(40, 55), *range(2500, 4000, 100)])).encode()
    answer = lifefit(two_populations)
    assert (answer["advice"], answer["doubt"]) == ("unknown", "rejected_fit")
    assert 0 < answer["b10"] < answer["mean_life"]
    assert "The fit is rejected, so do not rely on its B10 or mean life." in answer["warnings"]
