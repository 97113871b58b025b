from fmeca.web.forms import EditForm, PlainModelForm
from reliability.domain.life.changes import STUDY_FIELDS
from reliability.models import LifeStudy


class StudyForm(EditForm, PlainModelForm):
    class Meta:
        model = LifeStudy
        fields = STUDY_FIELDS
