"""A project's table of forms, and what can be told from a spelling alone."""

import hashlib
import unicodedata
from collections import Counter
from collections.abc import Collection

from django.db import connection, transaction

from annotate.models import Form, Project
from db.database import chunks
from formats.languages import usual_in
from lexicon.models import Dictionary
from models_engine.common.folding import Folding, case_language


def new_dictionary(language: str, *, usual_spelling: bool) -> Dictionary:
    """An empty one. Case always follows the language; its other rules and its alphabet, only if asked."""
    usual = usual_in(language if usual_spelling else "")
    pairs = (pair.partition("=") for pair in usual.replacements.split())
    replacements = tuple((old, new) for old, _, new in pairs)
    folding = Folding(marks=not usual.keeps_marks, replacements=replacements, language=case_language(language))
    return Dictionary.objects.create(folding_rules=folding.to_json(), letters=usual.alphabet)


def form_digest(text: str) -> int:
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), "big", signed=True)


def form_ids(project: Project, texts: Collection[str]) -> dict[str, int]:
    """The id of each spelling's form, made if it is new."""
    ids: dict[str, int] = {}
    key = project.dictionary.key
    # Imports bring new forms by the hundred thousand, and the ORM would spend most of their time here.
    with connection.cursor() as cursor:
        for chunk in chunks(sorted(set(texts)), 1000):
            digests = {text: form_digest(text) for text in chunk}
            find = f"SELECT text, id FROM annotate_form WHERE project_id = %s AND digest IN ({_places(len(chunk))})"
            cursor.execute(find, [project.pk, *digests.values()])
            ids.update(cursor.fetchall())
            if new := [(project.pk, text, digests[text], key(text)) for text in chunk if text not in ids]:
                rows = _places(len(new), f"({_places(4)})")
                add = f"INSERT INTO annotate_form (project_id, text, digest, key) VALUES {rows} ON CONFLICT DO NOTHING"
                cursor.execute(add, [cell for row in new for cell in row])
                cursor.execute(find, [project.pk, *digests.values()])
                ids.update(cursor.fetchall())
    return ids


def _places(count: int, place: str = "%s") -> str:
    return ", ".join([place] * count)


def refold_forms(project: Project) -> None:
    """Derive every form's key again after the folding has changed, in short transactions."""
    key = project.dictionary.key
    stale = [
        Form(pk=pk, key=key(text))
        for pk, text, old in project.forms.values_list("pk", "text", "key")
        if key(text) != old
    ]
    for forms in chunks(stale, 300):
        with transaction.atomic():
            Form.objects.bulk_update(forms, ["key"])


def direction_of(text: str) -> str:
    """The direction of most of the letters."""
    kinds = Counter(map(unicodedata.bidirectional, text))
    return "rtl" if kinds["R"] + kinds["AL"] > kinds["L"] else "ltr"
