from typing import Any

from django.db import migrations


def hide_blind_drafts(apps: Any, schema_editor: Any) -> None:
    """As `annotate.linking.blind_drafts.hide_claimed`, for the blind work that is under way."""
    claims = apps.get_model("annotate", "BlindDraft").objects
    secret = claims.filter(assignee__assignment__stage="working").values("entry")
    known = claims.filter(assignee__assignment__stage__in=("settling", "done")).values("entry")
    drafts = apps.get_model("lexicon", "Entry").objects.filter(pk__in=secret, status="draft", links=None)
    drafts.exclude(pk__in=known).update(status="blind")


class Migration(migrations.Migration):
    dependencies = [("annotate", "0004_what_a_project_records")]

    operations = [migrations.RunPython(hide_blind_drafts)]
