from django.apps import AppConfig


class BesideConfig(AppConfig):
    name = "annotate.beside"
