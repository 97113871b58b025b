from fmeca.api.serializers import ModelSerializer, version_field
from reliability.domain.life.changes import STUDY_FIELDS
from reliability.models import LifeStudy


class StudySerializer(ModelSerializer):
    version = version_field()

    class Meta:
        model = LifeStudy
        fields = [*STUDY_FIELDS, "version"]
