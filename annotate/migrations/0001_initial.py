import uuid

import django.db.models.deletion
import django.utils.timezone
import lexicon.database
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("lexicon", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Assignment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("passage", models.TextField(blank=True, help_text="As people cite it. Empty for the whole text.")),
                (
                    "is_blind",
                    models.BooleanField(
                        default=False, help_text="Each person links it alone, and a curator settles it."
                    ),
                ),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("working", "in progress"),
                            ("settling", "to be settled"),
                            ("done", "Done"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="withdrawn",
                        max_length=9,
                    ),
                ),
                ("note", models.TextField(blank=True)),
                ("due", models.DateField(blank=True, null=True)),
                (
                    "agreement",
                    models.JSONField(
                        blank=True, help_text="The figures as they stood when blind work ended.", null=True
                    ),
                ),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Action",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "key",
                    models.UUIDField(default=uuid.uuid4, help_text="From the client, so that a retry is harmless."),
                ),
                ("kind", models.CharField(max_length=40)),
                ("summary", models.TextField(blank=True)),
                ("words", models.PositiveIntegerField(default=0, help_text="How many words it decided.")),
                (
                    "accepted",
                    models.PositiveIntegerField(default=0, help_text="How many of those took the first suggestion."),
                ),
                ("result", models.JSONField(blank=True, default=dict)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "author",
                    models.ForeignKey(
                        help_text="None for a command.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="actions",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "undoes",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="undone_by",
                        to="annotate.action",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="api_tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Assignee",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("handed_in", models.BooleanField(default=False)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assigned",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "assignment",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="assignees",
                        to="annotate.assignment",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="BlindDraft",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "assignee",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="drafts", to="annotate.assignee"
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="lexicon.entry"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("subject", models.CharField(max_length=20)),
                ("subject_id", models.BigIntegerField()),
                ("before", models.JSONField(null=True)),
                ("after", models.JSONField(null=True)),
                (
                    "action",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="changes", to="annotate.action"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.TextField()),
                ("direction", models.CharField(choices=[("ltr", "ltr"), ("rtl", "rtl")], default="ltr", max_length=3)),
                ("format", models.CharField(blank=True, max_length=30)),
                ("source", models.JSONField(blank=True, default=dict)),
                (
                    "ready",
                    models.BooleanField(
                        default=False, help_text="An import writes in short steps, then shows all at once."
                    ),
                ),
                ("token_count", models.IntegerField(default=0)),
                ("word_count", models.IntegerField(default=0)),
                ("linked_count", models.IntegerField(default=0)),
                ("open_count", models.IntegerField(default=0)),
                (
                    "action",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="imported_documents",
                        to="annotate.action",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Bookmark",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.IntegerField()),
                ("updated", models.DateTimeField(auto_now=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="annotate.document"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="assignment",
            name="document",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="assignments", to="annotate.document"
            ),
        ),
        migrations.CreateModel(
            name="Project",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("slug", models.SlugField(unique=True)),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True)),
                (
                    "language",
                    models.CharField(blank=True, help_text="A BCP 47 code, such as syc, grc or la.", max_length=35),
                ),
                (
                    "word_signs",
                    models.CharField(
                        blank=True, help_text="Signs that belong to a word, such as ’ or -.", max_length=50
                    ),
                ),
                ("uses_roots", models.BooleanField(default=False)),
                (
                    "is_public",
                    models.BooleanField(default=False, help_text="Anyone may read the texts and the dictionary."),
                ),
                ("font", models.FileField(blank=True, upload_to="fonts/")),
                (
                    "ready",
                    models.BooleanField(
                        default=True, editable=False, help_text="False while it is being restored or deleted."
                    ),
                ),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "dictionary",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="project", to="lexicon.dictionary"
                    ),
                ),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="ModelVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                (
                    "file",
                    models.CharField(
                        blank=True, help_text="Its name in the file storage, while it is there.", max_length=200
                    ),
                ),
                (
                    "held_out",
                    models.CharField(
                        blank=True, help_text="The same, of its `annotate.held_out.HeldOut`.", max_length=200
                    ),
                ),
                (
                    "last_action",
                    models.BigIntegerField(help_text="Later actions are laid over this model's suggestions."),
                ),
                ("last_entry", models.BigIntegerField(help_text="Entries with a higher id are unknown to it.")),
                ("links", models.PositiveIntegerField()),
                ("seconds", models.FloatField()),
                ("report", models.JSONField(blank=True, default=dict)),
                (
                    "adopted",
                    models.BooleanField(default=True, help_text="False if it was clearly worse than the one before."),
                ),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "project",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="model_versions",
                        to="annotate.project",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("reader", "Reader"),
                            ("annotator", "Annotator"),
                            ("curator", "Curator"),
                            ("manager", "Manager"),
                        ],
                        max_length=9,
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="memberships", to="annotate.project"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Form",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField()),
                (
                    "digest",
                    models.BigIntegerField(
                        help_text="Stands for the text in the unique index, where any length must fit."
                    ),
                ),
                ("key", lexicon.database.KeyField()),
                ("word_count", models.IntegerField(db_default=0, default=0)),
                ("open_count", models.IntegerField(db_default=0, default=0)),
                (
                    "project",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="forms",
                        to="annotate.project",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="document",
            name="project",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="documents", to="annotate.project"
            ),
        ),
        migrations.AddField(
            model_name="action",
            name="project",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="actions",
                to="annotate.project",
            ),
        ),
        migrations.CreateModel(
            name="Sentence",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.IntegerField(help_text="Its order in the document; there may be gaps.")),
                ("reference", lexicon.database.KeyField(blank=True)),
                ("source", models.JSONField(blank=True, null=True)),
                ("removed", models.BooleanField(db_default=False, default=False)),
                (
                    "document",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sentences",
                        to="annotate.document",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="assignment",
            name="first",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="annotate.sentence",
            ),
        ),
        migrations.AddField(
            model_name="assignment",
            name="last",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="annotate.sentence",
            ),
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "position",
                    models.IntegerField(help_text="From 0 without gaps. None once merged into a neighbour.", null=True),
                ),
                ("after", models.TextField(blank=True, default=" ")),
                ("source", models.JSONField(blank=True, null=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "not yet linked"),
                            ("linked", "Linked"),
                            ("skipped", "not to be linked"),
                            ("punctuation", "Punctuation"),
                            ("removed", "Removed"),
                        ],
                        default="open",
                        max_length=11,
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("person", "chosen by a person"),
                            ("imported", "imported as gold"),
                            ("unseen", "accepted unseen"),
                        ],
                        db_default="",
                        max_length=8,
                    ),
                ),
                (
                    "action",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        help_text="None if imported.",
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="annotate.action",
                    ),
                ),
                (
                    "author",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to="annotate.document",
                    ),
                ),
                (
                    "form",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="tokens",
                        to="annotate.form",
                    ),
                ),
                (
                    "sentence",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tokens", to="annotate.sentence"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Note",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField(blank=True)),
                ("is_flag", models.BooleanField(default=False, help_text="Asks for another look.")),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "author",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "token",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="notes", to="annotate.token"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "position",
                    models.SmallIntegerField(default=0, help_text="Its order among the links of a contraction."),
                ),
                ("pos", models.TextField(blank=True, verbose_name="part of speech")),
                ("tags", models.TextField(blank=True)),
                ("prefix", models.TextField(blank=True)),
                ("stem", models.TextField(blank=True)),
                ("suffix", models.TextField(blank=True)),
                (
                    "entry",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="links",
                        to="lexicon.entry",
                    ),
                ),
                (
                    "sense",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="links",
                        to="lexicon.sense",
                    ),
                ),
                (
                    "token",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links",
                        to="annotate.token",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="BlindDecision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "not yet linked"),
                            ("linked", "Linked"),
                            ("skipped", "not to be linked"),
                            ("punctuation", "Punctuation"),
                            ("removed", "Removed"),
                        ],
                        default="open",
                        max_length=11,
                    ),
                ),
                ("links", models.JSONField(blank=True, default=list, help_text="As in `annotate.decisions.Decision`.")),
                (
                    "action",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="annotate.action",
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="decisions",
                        to="annotate.assignee",
                    ),
                ),
                (
                    "token",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="blind_decisions", to="annotate.token"
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="assignee",
            constraint=models.UniqueConstraint(fields=("assignment", "user"), name="assigned_once"),
        ),
        migrations.AddIndex(
            model_name="change",
            index=models.Index(fields=["subject", "subject_id"], name="annotate_ch_subject_9dc3e6_idx"),
        ),
        migrations.AddConstraint(
            model_name="bookmark",
            constraint=models.UniqueConstraint(fields=("user", "document"), name="one_bookmark_in_a_document"),
        ),
        migrations.AddConstraint(
            model_name="modelversion",
            constraint=models.UniqueConstraint(fields=("project", "number"), name="one_model_for_a_number"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("project", "user"), name="one_role_in_a_project"),
        ),
        migrations.AddIndex(
            model_name="form",
            index=models.Index(fields=["project", "key"], name="annotate_fo_project_62e718_idx"),
        ),
        migrations.AddIndex(
            model_name="form",
            index=models.Index(fields=["project", "-open_count", "id"], name="annotate_fo_project_10a10e_idx"),
        ),
        migrations.AddConstraint(
            model_name="form",
            constraint=models.UniqueConstraint(fields=("project", "digest"), name="one_form_for_a_spelling"),
        ),
        migrations.AddIndex(
            model_name="action",
            index=models.Index(fields=["project", "id"], name="annotate_ac_project_94624d_idx"),
        ),
        migrations.AddIndex(
            model_name="action",
            index=models.Index(fields=["project", "author", "id"], name="annotate_ac_project_1fff45_idx"),
        ),
        migrations.AddConstraint(
            model_name="action",
            constraint=models.UniqueConstraint(fields=("project", "key"), name="one_action_for_a_key"),
        ),
        migrations.AddIndex(
            model_name="sentence",
            index=models.Index(fields=["document", "position"], name="annotate_se_documen_8dbebb_idx"),
        ),
        migrations.AddIndex(
            model_name="sentence",
            index=models.Index(fields=["reference"], name="annotate_se_referen_843db8_idx"),
        ),
        migrations.AddIndex(
            model_name="token",
            index=models.Index(fields=["document", "position"], name="annotate_to_documen_e00ccf_idx"),
        ),
        migrations.AddIndex(
            model_name="token",
            index=models.Index(fields=["form", "state"], name="annotate_to_form_id_54b1ce_idx"),
        ),
        migrations.AddIndex(
            model_name="token",
            index=models.Index(
                condition=models.Q(("action__isnull", False)), fields=["form", "action"], name="token_form_action"
            ),
        ),
        migrations.AddIndex(
            model_name="token",
            index=models.Index(condition=models.Q(("action__isnull", False)), fields=["action"], name="token_action"),
        ),
        migrations.AddIndex(
            model_name="token",
            index=models.Index(condition=models.Q(("author__isnull", False)), fields=["author"], name="token_author"),
        ),
        migrations.AddIndex(
            model_name="link",
            index=models.Index(fields=["entry", "token"], name="annotate_li_entry_i_209290_idx"),
        ),
        migrations.AddConstraint(
            model_name="link",
            constraint=models.UniqueConstraint(fields=("token", "position"), name="one_link_in_a_place"),
        ),
        migrations.AddConstraint(
            model_name="blinddecision",
            constraint=models.UniqueConstraint(fields=("assignee", "token"), name="one_blind_decision_each"),
        ),
    ]
