from django.apps import AppConfig
from django.db.models.signals import post_migrate


class DictionaryConfig(AppConfig):
    name = "annotate.dictionary"

    def ready(self) -> None:
        post_migrate.connect(_add_articles, sender=self)


def _add_articles(*, using: str, **signal: object) -> None:
    # Imported late, as only `migrate` needs the readers.
    from annotate.transfer.upgrading import after_migrating

    after_migrating(using=using)
