from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.renderers import CalendarRenderer, CsvRenderer, XlsxRenderer
from fmeca.api.views import ARCHIVED, ApiView
from fmeca.core.http import download
from fmeca.models import FailureMode
from reliability.api.plan.serializers import TaskSerializer
from reliability.domain.plan import changes, exports, programme
from reliability.models import Log, Task


class BaseTaskView(ApiView):
    serializer_class = TaskSerializer

    def assessed(self, tasks: list[Any]) -> list[Task]:
        for item in programme.planned(Log.of(tasks[0].system), tasks) if tasks else ():
            vars(item.task).update(interval_hours=item.hours, warnings=item.warnings)
        return tasks

    def respond_with(self, item: Any, status: int = 200) -> Response:
        return super().respond_with(self.assessed([item])[0], status)


class TaskListView(BaseTaskView):
    @extend_schema(responses=TaskSerializer(many=True), parameters=[ARCHIVED])
    def get(self, request: Request, id: int) -> Response:
        """A task keeps its `id` for good."""
        system = self.get_system()
        archived = Task.objects.filter(system=system).exclude(archived_at=None, failure_mode__archived_at=None)
        return self.respond_with_page(
            archived if self.query_flag("archived") else programme.active_tasks(system), self.assessed
        )


class NewTaskView(BaseTaskView):
    @extend_schema(responses={201: TaskSerializer})
    def post(self, request: Request, id: int) -> Response:
        mode = self.get_in_system(FailureMode)
        return self.respond_with(changes.add_task(actor=self.user, mode=mode, **self.validated_data()), 201)


class TaskDetailView(BaseTaskView):
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_in_system(Task))

    def patch(self, request: Request, id: int) -> Response:
        """A null `interval` takes today's proposal."""
        return self.respond_with(
            changes.update_task(actor=self.user, task=self.get_in_system(Task), **self.validated_data())
        )

    def delete(self, request: Request, id: int) -> Response:
        changes.set_archived(actor=self.user, task=self.get_in_system(Task), archived=True)
        return Response(status=204)


class RestoreTaskView(BaseTaskView):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        return self.respond_with(changes.set_archived(actor=self.user, task=self.get_in_system(Task), archived=False))


class PlanView(ApiView):
    renderer_classes = [JSONRenderer, XlsxRenderer, CsvRenderer, CalendarRenderer]

    @extend_schema(
        responses=dict, parameters=[OpenApiParameter("semicolons", bool, description="CSV for French Excel.")]
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        """As JSON: `rounds` of task ids, the yearly `workload`, the `calendar`, and the `uncovered` failure modes."""
        system, kind = self.get_system(), request.accepted_renderer.format
        name = f"{system.name} {_('maintenance plan')}"
        if kind == "xlsx":
            return download(exports.as_workbook(system), name, kind)
        if kind == "csv":
            return download(exports.as_csv(system, self.query_flag("semicolons")), name, kind)
        if kind == "ics":
            return download(exports.as_calendar(system, request.get_host()), name, kind)
        rounds = programme.rounds(items := programme.whole_plan(system))
        return Response(
            {
                "rounds": [
                    {"title": one.title, "duration": one.duration, "tasks": [item.task.pk for item in one.items]}
                    for one in rounds
                ],
                "workload": programme.workload(items),
                "calendar": programme.calendar(rounds),
                "uncovered": list(programme.uncovered(system).refs),
            }
        )
