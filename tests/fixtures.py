"""Small projects to test on. All their texts are model-written and model-labelled."""

import re
import uuid

import pytest

PASSWORD = "a long enough phrase"

LATIN_ENTRIES = [
    ("rex", "noun", "king"),
    ("regina", "noun", "queen"),
    ("liber", "noun", "book"),
    ("liber", "adjective", "free"),
    ("lego", "verb", "read; gather"),
    ("amo", "verb", "love"),
    ("puer", "noun", "boy"),
    ("et", "conjunction", "and"),
    ("sum", "verb", "be"),
]
LATIN = ["Rex librum legit .", "Regina librum amat et puer legit .", "Puer liber est .", "Liber regis est ."]
SYRIAC_ENTRIES = [
    ("ܡܠܟܐ", "noun", "king"),
    ("ܡܠܟܐ", "noun", "counsel"),
    ("ܟܬܒ", "verb", "write"),
    ("ܐܓܪܬܐ", "noun", "letter"),
]
SYRIAC = ["ܡܠܟܐ ܟܬܒ ܐܓܪܬܐ .", "ܘܟܬܒܘ ܠܡܠܟܐ ܐܓܪܬܐ .", "ܡܠܟܐ ܩܪܐ ܐܓܪܬܐ ."]


class Workshop:
    """A project, and short ways to fill it and act in it."""

    def __init__(self, slug, **details):
        from annotate.projects import create_project

        self.project = create_project(slug, slug.capitalize(), **details)
        self.slug = slug

    def member(self, name, role="annotator"):
        from django.contrib.auth.models import User

        user = User.objects.filter(username=name).first() or User.objects.create_user(name, password=PASSWORD)
        self.project.memberships.update_or_create(user=user, defaults={"role": role})
        return user

    def client(self, name="annotator", role=None):
        """An API client signed in as a member. The name is the role, unless one is given."""
        from rest_framework.test import APIClient

        client = APIClient()
        client.force_login(self.member(name, role or name))
        return client

    def add_entry(self, headword, pos="", gloss="", **content):
        """Semicolons in the gloss part the senses."""
        from lexicon.content import new_sense, read_contents, reserve_entry, write_contents

        entry = reserve_entry(self.project.dictionary, headword)
        senses = [new_sense(part.strip()) for part in gloss.split(";") if part]
        filled = read_contents([entry.pk])[entry.pk] | {"pos": pos, "status": "approved", "senses": senses} | content
        write_contents(self.project.dictionary, {entry.pk: filled})
        entry.refresh_from_db()
        return entry

    def add_entries(self, rows):
        headwords = [row[0] for row in rows]
        for index, row in enumerate(rows):
            self.add_entry(
                *row, homograph=headwords[: index + 1].count(row[0]) if headwords.count(row[0]) > 1 else None
            )

    def add_text(self, sentences, title="Text"):
        """Sentences with spaces between all tokens. Their references are 1:1, 1:2 and so on."""
        from annotate.corpus.counts import Tally
        from annotate.corpus.spellings import direction_of, form_ids
        from annotate.models import Token

        document = self.project.documents.create(title=title, ready=True, direction=direction_of("".join(sentences)))
        forms, tally, tokens = form_ids(self.project, " ".join(sentences).split()), Tally(), []
        for index, text in enumerate(sentences):
            sentence = document.sentences.create(position=index, reference=f"1:{index + 1}")
            for form in text.split():
                state = "open" if re.search(r"\w", form) else "punctuation"
                if state == "punctuation" and tokens:
                    tokens[-1].after = ""
                place = {"document": document, "sentence": sentence, "position": len(tokens)}
                tokens.append(Token(**place, form_id=forms[form], state=state))
                tally.add(document.pk, forms[form], state)
        Token.objects.bulk_create(tokens)
        tally.save()
        document.refresh_from_db()
        return document

    @property
    def document(self):
        return self.project.documents.first()

    def entry(self, headword, homograph=None):
        entries = self.project.dictionary.entries.live().filter(headword=headword)
        return entries.get(homograph=homograph) if homograph else entries.get()

    def tokens(self, form):
        from annotate.models import Token

        return list(Token.objects.of(self.project).filter(form__text=form).order_by("document", "position"))

    def token(self, form, index=0):
        return self.tokens(form)[index]

    def linked(self, form, index=0):
        """The entries of one occurrence, as they print: ["liber¹"]."""
        return [str(link.entry) for link in self.token(form, index).links.order_by("position")]

    def post(self, client, kind, **fields):
        body = {"kind": kind, "key": str(uuid.uuid4()), **fields}
        return client.post(f"/api/v1/projects/{self.slug}/actions/", body, format="json")

    def act(self, client, kind, **fields):
        """Do something that must succeed, and return the action."""
        response = self.post(client, kind, **fields)
        assert response.status_code in (200, 201), response.json()
        return response.json()

    def link(self, client, form, headword, homograph=None, index=0, **fields):
        token, entry = self.token(form, index), self.entry(headword, homograph)
        return self.act(client, "link", tokens=[token.pk], entry=entry.pk, **fields)

    def undo(self, client, action):
        return client.post(f"/api/v1/actions/{action['id']}/undo/")

    def read(self, client, **query):
        response = client.get(f"/api/v1/documents/{self.document.pk}/tokens/", query)
        assert response.status_code == 200, response.json()
        return response.json()


@pytest.fixture
def latin(db):
    workshop = Workshop("latin", language="la")
    workshop.add_entries(LATIN_ENTRIES)
    workshop.add_text(LATIN, "Fabula")
    return workshop


@pytest.fixture
def syriac(db):
    workshop = Workshop("syriac", language="syc")
    workshop.add_entries(SYRIAC_ENTRIES)
    workshop.add_text(SYRIAC, "ܐܓܪܬܐ")
    return workshop
