from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.module_loading import autodiscover_modules


class TransferConfig(AppConfig):
    name = "annotate.transfer"
    label = "transfer"

    def ready(self) -> None:
        from annotate.transfer.rekeying import after_migrating

        post_migrate.connect(after_migrating, sender=self)
        # An app offers its own downloads in a module of this name.
        autodiscover_modules("exports")
