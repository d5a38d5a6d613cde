from typing import Any

from django.db import migrations, models
from django.db.models import Q


def record_what_the_links_hold(apps: Any, schema_editor: Any) -> None:
    """A project goes on recording what it has, and its tags stay free until a manager binds them to a tagset."""
    for project in apps.get_model("annotate", "Project").objects.all():
        links = apps.get_model("annotate", "Link").objects.filter(token__document__project=project)
        project.records_grammar = links.exclude(tags="").exists()
        project.records_senses = links.filter(sense__isnull=False).exists()
        project.records_parts = links.filter(Q(position__gt=0) | ~Q(prefix="") | ~Q(suffix="")).exists()
        project.keeps_to_tagset = False
        project.save()


class Migration(migrations.Migration):
    dependencies = [("annotate", "0003_tab_of_an_action")]

    operations = [
        migrations.AddField(
            model_name="project",
            name="keeps_to_tagset",
            field=models.BooleanField(default=True, help_text="Where grammar is recorded, other tags are refused."),
        ),
        migrations.AddField(
            model_name="project",
            name="records_grammar",
            field=models.BooleanField(default=False, help_text="Links also give a part of speech and tags."),
        ),
        migrations.AddField(
            model_name="project",
            name="records_parts",
            field=models.BooleanField(default=False, help_text="Links also say where a word is cut."),
        ),
        migrations.AddField(
            model_name="project",
            name="records_senses",
            field=models.BooleanField(default=False, help_text="Links also give a sense."),
        ),
        migrations.RunPython(record_what_the_links_hold, migrations.RunPython.noop),
    ]
