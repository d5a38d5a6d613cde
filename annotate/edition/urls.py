from django.urls import path

from annotate.edition import views

urlpatterns = [path("p/<slug:slug>/edition/", views.colophon, name="colophon")]
