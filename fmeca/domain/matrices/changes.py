"""Changing the zones of a risk matrix."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import changing
from fmeca.domain.edits import check_unchanged, save_next_version
from fmeca.domain.matrices.matrix import ZONES, matrices_of
from fmeca.models import System, User


def set_zones(*, actor: User, system: System, key: str, version: int, zones: Mapping[str, str] | None) -> None:
    """`zones` maps "row,column" to H, M or L, for the cells that change. None brings the usual zones back."""
    with changing(actor, system.pk) as change:
        system = change.system
        check_unchanged(system, version, {})
        matrix = matrices_of(system)[key]
        before = {cell.address: matrix.zone(cell) for cell in matrix.cells}
        usual = {cell.address: matrix.usual_zone(cell) for cell in matrix.cells}

        if zones is None:
            after = usual
        elif all(address in before and zone in ZONES for address, zone in zones.items()):
            after = {**before, **zones}
        else:
            raise invalid("zones", _("Give cells of this matrix as “row,column”, each with H, M or L."))

        differences = {address: (before[address], zone) for address, zone in after.items() if zone != before[address]}
        if not differences:
            return
        # Only the departures from the usual zones are stored.
        system.zones[matrix.zone_key] = {address: zone for address, zone in after.items() if zone != usual[address]}
        save_next_version(system)
        change.log("system.zones_changed", matrix.title, differences)
