from typing import Any

from django import forms
from django.utils.translation import gettext as _

from fmeca.domain.matrices.matrix import Matrix
from fmeca.web.forms import EditForm


class ZonesForm(EditForm, forms.Form):
    """A field for each cell of the matrix, named by the cell's address."""

    def __init__(self, *, matrix: Matrix, **options: Any) -> None:
        super().__init__(initial={"version": matrix.system.version}, **options)
        zone_names = {"H": _("High"), "M": _("Medium"), "L": _("Low")}
        # A cell has room for one letter.
        choices = [(zone, name[0]) for zone, name in zone_names.items()]
        for cell in matrix.cells:
            self.fields[cell.address] = forms.ChoiceField(
                choices=choices,
                initial=matrix.zone(cell),
                widget=forms.Select({"aria-label": f"{cell.row}, {cell.column}"}),
            )
        self.track_changes()

    @property
    def changed_zones(self) -> dict[str, str]:
        return {address: zone for address, zone in self.changes.items() if address != "version"}
