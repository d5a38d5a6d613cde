"""Delete texts and projects, and what an unfinished import has left: out of sight at once, then in short steps."""

import secrets

from django.db import transaction
from django.db.models import Exists, OuterRef

import jobs
from annotate.learning.schedule import schedule_retraining
from annotate.learning.stored import clear_folder
from annotate.log.recorder import Recorder
from annotate.models import Change, Document, Form, Project, Sentence, Token
from annotate.phrases import isolated
from annotate.transfer.bin import PRESENCE
from annotate.transfer.models import BinnedText
from db.bulk import delete_in_steps
from jobs.models import Job
from lexicon.articles import clear_pending_articles
from lexicon.models import Entry, Status

PURGE = "purge"


def delete_text(log: Recorder, document: Document) -> None:
    log.change(PRESENCE, {document.pk: False})
    log.action.summary = f"Moved the text {isolated(document.title)} to the bin"
    schedule_retraining(log.project, at_once=True)


def purge_text(log: Recorder, document: Document) -> None:
    """Delete a text that is in the bin, for good."""
    BinnedText.objects.filter(document=document).delete()
    log.action.summary = f"Deleted the text {isolated(document.title)} for good"
    log.action.result["final"] = True
    jobs.enqueue(PURGE, log.project.scope, {"project": log.project.pk})


@transaction.atomic
def delete_project(project: Project) -> None:
    """Its name is free again at once."""
    hide(project)
    project.memberships.all().delete()
    Job.objects.filter(scope=project.scope, state=Job.State.WAITING).delete()
    jobs.enqueue(PURGE, project.scope, {"project": project.pk})


def hide(project: Project) -> None:
    project.ready, project.is_public, project.slug = False, False, hidden_slug()
    project.save(update_fields=["ready", "is_public", "slug"])


def hidden_slug() -> str:
    return f"hidden-{secrets.token_hex(12)}"


def clear_leftovers(project: Project, *, forms_after: int | None = None) -> None:
    """Call it only under the lock of the project's imports: what is neither published nor in the bin is left over."""
    for document in project.documents.filter(ready=False, in_bin=None).only("pk"):
        _delete_document(document)
    pending = Entry.objects.filter(dictionary=project.dictionary_id, status=Status.PENDING)
    delete_in_steps(pending, 200)
    clear_pending_articles(project.dictionary_id)
    if forms_after is not None:
        unused = ~Exists(Token.objects.filter(form=OuterRef("pk")))
        delete_in_steps(Form.objects.filter(unused, project=project, pk__gt=forms_after))


def purge_project(project: Project) -> None:
    for document in project.documents.only("pk"):
        _delete_document(document)
    delete_in_steps(Change.objects.filter(action__project=project), 2000)
    for rows in (project.actions.all(), project.forms.all(), project.dictionary.entries.all()):
        delete_in_steps(rows, 200)
    for folder in ("models", "uploads", "exports"):
        clear_folder(f"{folder}/{project.pk}")
    project.font.delete(save=False)
    with transaction.atomic():
        dictionary = project.dictionary
        project.delete()
        dictionary.delete()


def _delete_document(document: Document) -> None:
    delete_in_steps(Token.objects.filter(document=document), 900)
    delete_in_steps(Sentence.objects.filter(document=document))
    document.delete()
