from django.urls import path

from reliability.api.plan import views

urlpatterns = [
    path("systems/<int:id>/maintenance-plan/", views.Plan.as_view(), name="plan"),
    path("systems/<int:id>/tasks/", views.Tasks.as_view(), name="tasks"),
    path("failure-modes/<int:id>/tasks/", views.NewTask.as_view(), name="new-task"),
    path("tasks/<int:id>/", views.OneTask.as_view(), name="task"),
    path("tasks/<int:id>/restore/", views.RestoreTask.as_view(), name="restore-task"),
]
