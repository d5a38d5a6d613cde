from django.urls import path

from annotate.progress import api, views

urlpatterns = [
    path("p/<slug:slug>/progress/", views.dashboard, name="dashboard"),
    path("p/<slug:slug>/models/", views.models, name="models"),
    path("api/v1/projects/<slug:slug>/progress/", api.ProgressDetail.as_view(), name="api-progress"),
    path("api/v1/projects/<slug:slug>/models/", api.Models.as_view(), name="api-models"),
    path("api/v1/projects/<slug:slug>/uptake/", api.UptakeList.as_view(), name="api-uptake"),
]
