"""Changing the zones of a risk matrix."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import changing
from fmeca.domain.edits import check_unchanged
from fmeca.domain.matrices.matrix import ZONES, matrices_of
from fmeca.models import System, User


def set_zones(*, actor: User, system: System, key: str, version: int, zones: Mapping[str, str] | None) -> None:
    """`zones` maps "row,column" to H, M or L, for the cells that change. None brings the usual zones back."""
    with changing(actor, system.pk) as change:
        system = change.system
        check_unchanged(system, version, {})
        matrix = matrices_of(system)[key]
        cells = {f"{row},{column}": (row, column) for row, column in matrix.cells}
        if any(at not in cells or zone not in ZONES for at, zone in (zones or {}).items()):
            raise invalid("zones", _("Give cells of this matrix as “row,column”, each with H, M or L."))
        before = {at: matrix.zone(*cell) for at, cell in cells.items()}
        usual = {at: matrix.usual_zone(*cell) for at, cell in cells.items()}
        after = usual if zones is None else before | dict(zones)
        if moved := {at: (before[at], zone) for at, zone in after.items() if zone != before[at]}:
            system.zones[matrix.zone_key] = {at: zone for at, zone in after.items() if zone != usual[at]}
            system.version += 1
            system.save()
            change.log("system.zones_changed", matrix.title, moved)
