from django.urls import path

from reliability.api.plan import views

urlpatterns = [
    path("systems/<int:id>/maintenance-plan/", views.PlanView.as_view(), name="plan"),
    path("systems/<int:id>/tasks/", views.TaskListView.as_view(), name="tasks"),
    path("failure-modes/<int:id>/tasks/", views.NewTaskView.as_view(), name="new-task"),
    path("tasks/<int:id>/", views.TaskDetailView.as_view(), name="task"),
    path("tasks/<int:id>/restore/", views.RestoreTaskView.as_view(), name="restore-task"),
]
