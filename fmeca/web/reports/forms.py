from fmeca.models import Revision
from fmeca.web.forms import PlainModelForm


class RevisionForm(PlainModelForm):
    class Meta:
        model = Revision
        fields = ["name", "note"]
