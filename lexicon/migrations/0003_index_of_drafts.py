from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("lexicon", "0002_sources_and_articles"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(("status", "draft")), fields=["dictionary", "id"], name="entry_drafts"
            ),
        ),
    ]
