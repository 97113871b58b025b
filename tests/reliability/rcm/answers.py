"""The task questions that each category asks."""

ASKED = {
    5: ["servicing", "inspection", "restoration", "discard", "combination"],
    6: ["servicing", "inspection", "restoration", "discard"],
    7: ["servicing", "inspection", "restoration", "discard"],
    8: ["servicing", "operational_check", "inspection", "restoration", "discard", "combination"],
    9: ["servicing", "operational_check", "inspection", "restoration", "discard"],
}


def all_no(category):
    return {kind: {"applies": False, "reason": "Nothing works"} for kind in ASKED[category]}
