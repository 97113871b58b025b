from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.actions import serializers
from fmeca.api.schema import filter_parameters
from fmeca.api.views import ApiView, filtered_queryset
from fmeca.domain.actions import accepted_risks, changes, costs
from fmeca.domain.actions.critical_items import critical_items, with_standings
from fmeca.domain.actions.filters import ActionFilter
from fmeca.domain.permissions import Right, visible_systems
from fmeca.models import Action, FailureMode

_action_list_schema = extend_schema(
    responses=serializers.ActionSerializer(many=True), parameters=filter_parameters(ActionFilter)
)


class BaseActionView(ApiView):
    serializer_class = serializers.ActionSerializer

    def respond_with(self, item: Any, status: int = 200) -> Response:
        return super().respond_with(Action.objects.for_display().get(pk=item.pk), status)

    def respond_with_actions(self, **conditions: object) -> Response:
        filters = ActionFilter(self.request.query_params, Action.objects.filter(**conditions))
        return self.respond_with_page(filtered_queryset(filters))

    def get_action_to_change(self) -> Action:
        action = self.get_in_system(Action, Right.VIEW)
        changes.require_reporter(self.user, action)
        return action


class AllActionsView(BaseActionView):
    @_action_list_schema
    def get(self, request: Request) -> Response:
        """Across the systems that the caller may see. `owner` takes a user name."""
        return self.respond_with_actions(system__in=visible_systems(self.user).filter(archived_at=None))


class SystemActionsView(BaseActionView):
    @_action_list_schema
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_actions(system=self.get_system())


class FailureModeActionsView(BaseActionView):
    @_action_list_schema
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_actions(links__failure_mode=self.get_in_system(FailureMode))

    @extend_schema(request=serializers.NewActionSerializer, responses={201: serializers.ActionSerializer})
    def post(self, request: Request, id: int) -> Response:
        mode = self.get_in_system(FailureMode)
        values = self.validated_data(serializers.NewActionSerializer)
        own_target = values.pop("target", {}).get("ratings", {})
        further_targets = values.pop("targets", {})
        targets = {mode.pk: own_target, **further_targets}
        action = changes.plan_action(actor=self.user, system=mode.system, targets=targets, **values)
        return self.respond_with(action, 201)


class ActionDetailView(BaseActionView):
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_in_system(Action))

    def patch(self, request: Request, id: int) -> Response:
        """Its owner may start it and fill in the report. The rest, cancelling included, takes a facilitator."""
        action = self.get_action_to_change()
        changes.update_action(actor=self.user, action=action, **self.validated_data())
        return self.respond_with(action)


class CloseActionView(BaseActionView):
    @extend_schema(request=serializers.CloseSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Only a facilitator may give `ratings`."""
        action = self.get_action_to_change()
        values = self.validated_data(serializers.CloseSerializer)
        ratings = values.pop("ratings", {})
        changes.close_action(actor=self.user, action=action, ratings=ratings, **values)
        return self.respond_with(action)


class CommentListView(ApiView):
    serializer_class = serializers.CommentSerializer

    @extend_schema(responses=serializers.CommentSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(self.get_in_system(Action).comments.select_related("author"))

    @extend_schema(responses={201: serializers.CommentSerializer})
    def post(self, request: Request, id: int) -> Response:
        action = self.get_in_system(Action, Right.VIEW)
        changes.require_commenter(self.user, action)
        comment = changes.add_comment(actor=self.user, action=action, **self.validated_data())
        return self.respond_with(comment, 201)


class CriticalItemListView(ApiView):
    serializer_class = serializers.CriticalItemSerializer

    @extend_schema(responses=serializers.CriticalItemSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Those that are not covered come first."""
        system = self.get_system()
        return self.respond_with_page(critical_items(system), lambda page: list(with_standings(system, page)))


class AcceptanceView(ApiView):
    serializer_class = serializers.RecordedAcceptanceSerializer

    def put(self, request: Request, id: int) -> Response:
        mode = self.get_in_system(FailureMode)
        acceptance = accepted_risks.accept_risk(actor=self.user, mode=mode, **self.validated_data())
        return self.respond_with(acceptance)

    def delete(self, request: Request, id: int) -> Response:
        accepted_risks.withdraw_acceptance(actor=self.user, mode=self.get_in_system(FailureMode))
        return Response(status=204)


class CostsView(ApiView):
    serializer_class = serializers.CostsSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(costs.costs_of(self.get_system()))

    @extend_schema(request=serializers.YearlyCostSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Sets a year's total maintenance cost, for indicator E19. Null removes it."""
        system = self.get_system()
        costs.set_yearly_cost(actor=self.user, system=system, **self.validated_data(serializers.YearlyCostSerializer))
        return self.respond_with(costs.costs_of(system))
