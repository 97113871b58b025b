"""Joins a meeting as a stranger would."""

from tests.support import Caller


def join(code, status, name="Visitor"):
    return Caller().post("meetings/join/", {"code": code, "name": name}, status)
