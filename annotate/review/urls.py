from django.urls import path

from annotate.review import api, views

_PAGES, _ROUTES = "p/<slug:slug>/review/", "api/v1/projects/<slug:slug>/review/"

urlpatterns = [
    path(_PAGES, views.queue, name="review"),
    path(_PAGES + "forms/<int:form_id>/", views.by_form, name="review-form"),
    path(_PAGES + "sure/", views.sure, name="review-sure"),
    path(_PAGES + "doubts/", views.doubts, name="review-doubts"),
    path(_PAGES + "senses/", views.senses, name="review-senses"),
    path(_PAGES + "senses/<int:entry_id>/", views.entry_senses, name="review-entry-senses"),
    path(_ROUTES + "senses/", api.SenseQueue.as_view(), name="api-review-senses"),
    path(_ROUTES + "senses/<int:entry_id>/", api.SenseGroups.as_view(), name="api-review-entry-senses"),
    path(_ROUTES, api.Status.as_view(), name="api-review"),
    path(_ROUTES + "forms/", api.Queue.as_view(), name="api-review-forms"),
    path(_ROUTES + "forms/<int:form_id>/", api.FormDetail.as_view(), name="api-review-form"),
    path(_ROUTES + "lines/", api.Lines.as_view(), name="api-review-lines"),
    path(_ROUTES + "sure/", api.Sure.as_view(), name="api-review-sure"),
    path(_ROUTES + "doubts/", api.Doubts.as_view(), name="api-review-doubts"),
]
