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
from reliability.api.plan.serializers import PlannedTaskSerializer, TaskSerializer
from reliability.domain.plan import changes, exports, programme
from reliability.domain.plan.calendar_export import as_calendar
from reliability.domain.plan.overview import plan_overview
from reliability.models import Log, Task


class BaseTaskView(ApiView):
    serializer_class = TaskSerializer

    def respond_with_task(self, task: Task, status: int = 200) -> Response:
        [planned] = programme.plan_tasks(Log.of(task.system), [task])
        return Response(PlannedTaskSerializer(planned).data, status=status)


class TaskListView(BaseTaskView):
    @extend_schema(responses=TaskSerializer(many=True), parameters=[ARCHIVED])
    def get(self, request: Request, id: int) -> Response:
        """A task keeps its `id` for good."""
        system = self.get_system()
        if self.query_flag("archived"):
            # Those that are archived themselves, or whose failure mode is.
            tasks = Task.objects.filter(system=system).exclude(archived_at=None, failure_mode__archived_at=None)
        else:
            tasks = programme.active_tasks(system)

        page = self.paginate_queryset(tasks)
        planned_tasks = programme.plan_tasks(Log.of(system), page) if page else []
        return self.get_paginated_response(PlannedTaskSerializer(planned_tasks, many=True).data)


class NewTaskView(BaseTaskView):
    @extend_schema(responses={201: TaskSerializer})
    def post(self, request: Request, id: int) -> Response:
        mode = self.get_in_system(FailureMode)
        return self.respond_with_task(changes.add_task(actor=self.user, mode=mode, **self.validated_data()), 201)


class TaskDetailView(BaseTaskView):
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_task(self.get_in_system(Task))

    def patch(self, request: Request, id: int) -> Response:
        """A null `interval` takes today's proposal."""
        task = self.get_in_system(Task)
        return self.respond_with_task(changes.update_task(actor=self.user, task=task, **self.validated_data()))

    def delete(self, request: Request, id: int) -> Response:
        changes.set_archived(actor=self.user, task=self.get_in_system(Task), archived=True)
        return Response(status=204)


class RestoreTaskView(BaseTaskView):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        task = self.get_in_system(Task)
        return self.respond_with_task(changes.set_archived(actor=self.user, task=task, archived=False))


class PlanView(ApiView):
    renderer_classes = [JSONRenderer, XlsxRenderer, CsvRenderer, CalendarRenderer]

    @extend_schema(
        responses=dict, parameters=[OpenApiParameter("semicolons", bool, description="CSV for French Excel.")]
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        """As JSON: `rounds` of task ids, the yearly `workload`, the `calendar`, and the `uncovered` failure modes.

        `missing` says what those lack, and `warnings` what speaks against a task. `safety_cover` says what covers
        each covered failure mode of category 5 or 8, with its `cautions`.
        """
        system = self.get_system()
        extension = request.accepted_renderer.format
        name = f"{system.name} {_('maintenance plan')}"
        if extension == "xlsx":
            return download(exports.as_workbook(system), name, extension)
        if extension == "csv":
            return download(exports.as_csv(system, self.query_flag("semicolons")), name, extension)
        if extension == "ics":
            return download(as_calendar(system, request.get_host()), name, extension)
        return Response(plan_overview(system).to_json())
