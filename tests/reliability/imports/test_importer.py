import pytest


def test_undoing_brings_back_what_a_file_replaced(upload, figures, facilitator, system):
    header = "ID,Element,Start,Downtime (h)\n"
    upload(header + "7,Pump,2024-03-01 08:00,2\n")
    upload("Element,Downtime (h),Failures\nFan,10,4\n")
    jobs = [
        upload(header + "7,Pump,2024-03-01 08:00,5\n8,Belt,2024-03-02 08:00,1\n"),
        upload("Element,Downtime (h),Failures\nFan,20,4\n"),
    ]
    assert figures()["downtime_hours"] == 26
    for job in jobs:
        facilitator.post(f"imports/{job['id']}/undo/")
    assert figures()["downtime_hours"] == 12
    assert not system.elements.filter(name="Belt", archived_at=None).exists()


def test_a_list_of_times_needs_an_element_and_a_unit_of_time(upload, facilitator, system):
    assert "names no element" in upload("TBF (days)\n2\n4\n", 400)["file"][0]
    assert "not in hours" in upload("Cycles\n2\n4\n", 400, element="Pump")["file"][0]
    upload("TBF (days)\n2\n4\n", element="Pump")
    assert facilitator.get(f"elements/{system.elements.get().pk}/life/")["mtbf"] == 72


@pytest.mark.parametrize("heading", ["Uptime (days)", "Cycles"])
def test_the_unit_of_a_column_of_lives_does_not_apply_to_downtime(heading, upload, figures):
    upload(f"Element,Downtime (h),{heading}\nPump,2,30\n")
    assert figures()["downtime_hours"] == 2
