"""Notes and flags on words."""

from annotate.linking.decisions import isolated
from annotate.log.recorder import Recorder
from annotate.log.subjects import RowSubject
from annotate.models import BlindDecision, Note, Token

NOTES = RowSubject("note", Note, ["token_id", "author_id", "text", "is_flag", "created"])


def add_note(log: Recorder, token: Token, text: str, *, is_flag: bool) -> None:
    note = Note(token=token, author=log.author, text=text, is_flag=is_flag)
    log.add(NOTES, note)
    log.action.result["note"] = note.pk
    _keep_secret(log, note)
    log.action.summary = f"{'Flagged' if is_flag else 'Left a note on'} {isolated(token.form.text)}"


def remove_note(log: Recorder, note: Note) -> None:
    log.action.summary = f"Removed a {'flag' if note.is_flag else 'note'} from {isolated(note.token.form.text)}"
    _keep_secret(log, note)
    log.change(NOTES, {note.pk: None})


def _keep_secret(log: Recorder, note: Note) -> None:
    """Even which word a blind annotator has flagged is a hint."""
    if BlindDecision.objects.secret().filter(token=note.token_id, assignee__user=note.author_id or 0).exists():
        log.action.result["blind"] = True


def move_notes(log: Recorder, source: Token, target: Token) -> None:
    notes = NOTES.read(list(source.notes.values_list("pk", flat=True)))
    log.change(NOTES, {pk: {**note, "token_id": target.pk} for pk, note in notes.items() if note})
