"""A small worksheet to import, and a way to read what arrived."""

HEADER = "Ref,Subset,Element,Failure mode,Severity,Occurrence,Detection\n"
GOOD = "A1,Pump,Seal,Leak,6,4,3\n"


def state_of(person, system):
    rows = person.get(f"systems/{system.pk}/failure-modes/")["results"]
    return [{name: value for name, value in row.items() if name != "version"} for row in rows]
