from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from rest_framework import serializers

from fmeca.api.actions.serializers import ActionSerializer, CloseSerializer
from fmeca.web.actions.forms import CloseForm
from reliability.api.life.serializers import StudySerializer
from reliability.api.log.serializers import EventSerializer
from reliability.api.plan.serializers import TaskSerializer
from reliability.models import Event
from reliability.web.life.forms import StudyForm
from reliability.web.log.forms import EventForm
from reliability.web.plan.forms import TaskForm

ADVICE = "Give a number of hours, or a time such as 1h30, 1:30 or 90 min."


@pytest.mark.parametrize(
    ("form", "serializer", "name"),
    [
        (EventForm, EventSerializer, "repair_hours"),
        (EventForm, EventSerializer, "waiting_hours"),
        (StudyForm, StudySerializer, "repair_hours"),
        (TaskForm, TaskSerializer, "duration"),
        (CloseForm, ActionSerializer, "hours"),
        (CloseForm, CloseSerializer, "hours"),
    ],
)
def test_fields_of_hours_take_hours_and_minutes(form, serializer, name):
    form_field, api_field = form.base_fields[name], serializer().fields[name]
    for typed in ("1h30", "1:30", " 90 min", "1.5"):
        assert form_field.clean(typed) == api_field.run_validation(typed) == 1.5
    assert form_field.clean("1,5") == 1.5

    with pytest.raises(ValidationError, match=ADVICE):
        form_field.clean("1h75")
    with pytest.raises(serializers.ValidationError, match=ADVICE):
        api_field.run_validation("a while")


def test_hours_of_work_are_rounded_to_what_is_stored():
    assert CloseForm.base_fields["hours"].clean("1h20") == Decimal("1.33")
    assert CloseSerializer().fields["hours"].run_validation("1h20") == Decimal("1.33")


def test_an_events_times_are_stored_in_hours(facilitator, system, mode):
    stop = {"element": system.elements.get().pk, "start": "2025-01-10T08:00Z", "end": "2025-01-10T12:00Z"}
    facilitator.post(f"systems/{system.pk}/events/", {**stop, "repair_hours": "1h30", "waiting_hours": "45 min"}, 201)
    assert list(Event.objects.values_list("repair_hours", "waiting_hours")) == [(1.5, 0.75)]
