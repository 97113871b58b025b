from django.urls import path

from fmeca.web.actions import views

urlpatterns = [
    path("actions/", views.my_actions, name="my-actions"),
    path("systems/<int:id>/actions/", views.plan, name="actions"),
    path("systems/<int:id>/actions/board/", views.plan, {"board": True}, name="board"),
    path("systems/<int:id>/actions/costs/", views.costs_page, name="costs"),
    path("systems/<int:id>/actions/new/", views.new_action, name="new-action"),
    path("systems/<int:id>/critical-items/", views.critical_page, name="critical-items"),
    path("actions/<int:id>/", views.action_page, {"template": "actions/action.html"}, name="action"),
    path("actions/<int:id>/work-order/", views.action_page, {"template": "actions/work_order.html"}, name="work-order"),
    path("actions/<int:id>/edit/", views.edit_action, name="edit-action"),
    path("actions/<int:id>/close/", views.close_action, name="close-action"),
    path("failure-modes/<int:id>/accept/", views.accept_risk, name="accept-risk"),
    path("failure-modes/<int:id>/accept/withdraw/", views.withdraw_acceptance, name="withdraw-acceptance"),
]
