"""Several people work through the real API in any order. The export always says what was acknowledged to them.

HEADWORD_TEST_RUNS=200 searches for longer.
"""

import os
import uuid
from collections import Counter

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from annotate.models import Link, Token
from tests.fixtures import Workshop

API = "/api/v1/projects/greek"
HEADWORDS = ["λόγος", "θεός", "φῶς", "ζωή", "ἀρχή", "κόσμος"]
SENTENCES = [["λόγον", "θεοῦ", "φωτί"], ["ζωῆς", "λόγον"]]

picks = st.integers(0, 1000)
people = st.sampled_from(["anna", "ben"])


def pick(items, number):
    return list(items)[number % len(items)]


class Team(RuleBasedStateMachine):
    """The model is one plain dict: ("text", id) → whether it is out of the bin; ("words", text, sentence) → its
    (token, form) pairs; ("links", token) → entries; and ("heir", entry) → the entry that it was merged into."""

    def __init__(self, greek, clients, run_jobs, done):
        super().__init__()
        self.greek, self.clients, self.run_jobs, self.done = greek, clients, run_jobs, done
        self.start = transaction.savepoint()
        self.headwords = dict(greek.project.dictionary.entries.order_by("pk").values_list("pk", "headword"))
        self.model = {("heir", entry): None for entry in self.headwords}
        self.text_of, self.imports, self.acknowledged, self.effects = {}, {}, [], {}

    def teardown(self):
        transaction.savepoint_rollback(self.start)

    def things(self, kind):
        return {key[1:]: value for key, value in self.model.items() if key[0] == kind}

    def links(self, token):
        return self.model.get(("links", token), ())

    def is_present(self, token):
        return self.model["text", self.text_of[token]]

    def heir(self, entry):
        return self.heir(self.model["heir", entry]) if self.model["heir", entry] else entry

    def followed(self, tokens):
        return {("links", token): tuple(map(self.heir, self.links(token))) for token in tokens}

    def send(self, person, path, body, expected):
        """Gives the action if it is acknowledged."""
        response = self.clients[person].post(path, body)
        assert response.status_code in expected, response.json()
        if response.status_code == 201:
            self.acknowledged.append((person, path, body, response.json()["id"]))
            self.done[response.json()["kind"]] += 1
            return response.json()
        return None

    def act(self, person, kind, expected, **fields):
        return self.send(person, f"{API}/actions/", {"kind": kind, "key": str(uuid.uuid4()), **fields}, [expected])

    def note(self, action, changes):
        if action:
            old = {key: self.model.get(key, ()) for key in changes}
            effects = self.effects.setdefault(action["id"], {})
            effects |= {key: (old[key], new) for key, new in changes.items() if new != old[key]}
            self.model |= changes

    def word(self, number):
        """Any word that a page may show, also of a deleted text: its sentence, and its place there."""
        return pick(
            [(("words", *key), at) for key, own in self.things("words").items() for at in range(len(own))], number
        )

    @initialize()
    def begin(self):
        self.import_text(0)

    @rule(entry=picks)
    def import_text(self, entry):
        manager, entry = self.clients["anna"], self.heir(pick(self.headwords, entry))
        lines = [f"# newdoc id = Text {len(self.imports)}"]
        for sentence in SENTENCES:
            lemmas = [self.headwords[entry], *["_"] * len(sentence)]
            lines += [f"{at + 1}\t{form}\t{lemmas[at]}" + "\t_" * 7 for at, form in enumerate(sentence)] + [""]
        file = SimpleUploadedFile("text.conllu", "\n".join([*lines, ""]).encode())
        upload = manager.post(f"{API}/uploads/", {"files": [file]}, "multipart").json()["id"]
        self.run_jobs("imports")
        assert manager.post(f"{API}/uploads/{upload}/import/").status_code < 300
        self.run_jobs("imports")
        text = manager.get(f"{API}/documents/").json()["results"][-1]["id"]
        self.imports[text] = manager.get(f"{API}/imports/").json()["results"][0]["id"]
        ids = iter(self.ids_in(text))
        self.model["text", text] = True
        for number, sentence in enumerate(SENTENCES):
            self.model["words", text, number] = words = tuple((next(ids), form) for form in sentence)
            self.model["links", words[0][0]] = (entry,)

    def ids_in(self, text):
        ids = list(Token.objects.filter(document=text).exclude(position=None).order_by("position").values_list("pk"))
        self.text_of |= {pk: text for (pk,) in ids}
        return [pk for (pk,) in ids]

    @rule(person=people, word=picks, entries=st.lists(picks, max_size=2), has_seen=st.booleans())
    def link_or_unlink(self, person, word, entries, has_seen):
        sentence, at = self.word(word)
        token, ids = self.model[sentence][at][0], [pick(self.headwords, entry) for entry in entries]
        wanted = tuple(map(self.heir, ids))
        author, action = Token.objects.values_list("author__username", "action").get(pk=token)
        is_clash = author not in (None, person) and not has_seen and wanted != self.links(token)
        status = 400 if not self.is_present(token) else 409 if is_clash else 201
        fields = {"entry": ids[0], "also": [{"entry": entry} for entry in ids[1:]]} if ids else {}
        replaces = [action] if action and has_seen else []
        done = self.act(person, "link" if ids else "unlink", status, tokens=[token], replaces=replaces, **fields)
        self.note(done, {("links", token): wanted})

    @rule(person=people, word=picks)
    def split_word(self, person, word):
        sentence, at = self.word(word)
        old = self.model[sentence]
        token, form = old[at]
        if done := self.act(
            person, "rewrite_token", 201 if self.is_present(token) else 400, token=token, forms=[form, "γ"]
        ):
            ids = self.ids_in(sentence[1])
            new, links = ids[ids.index(token) + 1], self.links(token)
            dealt = {("links", token): links[:1], ("links", new): links[1:]} if len(links) == 2 else {}
            self.note(done, {sentence: (*old[: at + 1], (new, "γ"), *old[at + 1 :]), **dealt})

    @rule(person=people, word=picks)
    def join_words(self, person, word):
        sentence, at = self.word(word)
        old = self.model[sentence]
        status = 201 if self.is_present(old[at][0]) and at + 1 < len(old) else 400
        if done := self.act(person, "merge_tokens", status, token=old[at][0]):
            (first, start), (second, end) = old[at : at + 2]
            links = {
                ("links", first): tuple(dict.fromkeys(self.links(first) + self.links(second))),
                ("links", second): (),
            }
            self.note(done, {sentence: (*old[:at], (first, start + end), *old[at + 2 :]), **links})

    @rule(person=people, source=picks, into=picks)
    def merge_entries(self, person, source, into):
        source, target = pick(self.headwords, source), pick(self.headwords, source + into + 1)
        is_sound = source != target and (self.heir(source), self.heir(target)) == (source, target)
        if done := self.act(person, "merge_entries", 201 if is_sound else 400, entry=source, into=target):
            self.note(done, {("heir", source): target})
            self.note(done, self.followed(filter(self.is_present, self.text_of)))

    @rule(person=people, text=picks, by_import=st.booleans())
    def delete_or_restore(self, person, text, by_import):
        text = pick(self.imports, text)
        if not self.model["text", text]:
            tokens = [token for token, own in self.text_of.items() if own == text]
            self.note(
                self.act(person, "restore_text", 201, document=text), {("text", text): True, **self.followed(tokens)}
            )
        elif by_import:
            body = {"kind": "take_back_import", "import_id": self.imports[text], "later_work": "bin"}
            done = self.send(person, f"{API}/actions/", body | {"key": str(uuid.uuid4())}, [201, 409])
            self.note(done, {("text", text): False})
        else:
            self.note(self.act(person, "delete_text", 201, document=text), {("text", text): False})

    @rule(person=people, back=st.integers(1, 4))
    def undo(self, person, back):
        if len(self.acknowledged) < back:
            return
        action = self.acknowledged[-back][-1]
        done = self.send(person, f"/api/v1/actions/{action}/undo/", None, [201, 409])
        if done and done["id"] not in self.effects:
            effects = self.effects[action].items()
            is_whole = not done["result"]["kept"]
            self.note(done, {key: old for key, (old, new) in effects if is_whole or self.went_back(key, old, new)})

    def went_back(self, key, old, new):
        """An undo that says it has left something may leave any link. It never takes away a later one."""
        if key[0] != "links":
            return self.model[key] == new
        stored = tuple(Link.objects.filter(token=key[1]).order_by("position").values_list("entry", flat=True))
        return self.is_present(key[1]) and self.links(key[1]) in (new, ()) and stored == old

    @rule(number=picks)
    def retry(self, number):
        if self.acknowledged:
            person, path, body, action = pick(self.acknowledged, number)
            assert self.clients[person].post(path, body).json()["id"] == action
            self.done["retry"] += 1

    @invariant()
    def the_export_agrees_with_the_model(self):
        expected = [
            [(form, [self.headwords[entry] for entry in self.links(token)]) for token, form in words]
            for (text, _), words in self.things("words").items()
            if self.model["text", text]
        ]
        export = self.clients["ben"].post(f"{API}/exports/", {"content": "texts", "format": "conllu"})
        assert export.status_code == 201, export.json()
        assert sentences_of(self.clients["ben"].get(export.json()["url"]).getvalue().decode()) == expected

    @invariant()
    def counts_equal_rows(self):
        tokens = list(Token.objects.of(self.greek.project).values_list("document", "form", "position", "state"))
        for text in self.clients["ben"].get(f"{API}/documents/").json()["results"]:
            own = [(position, state) for document, _, position, state in tokens if document == text["id"]]
            states = Counter(state for _, state in own)
            assert sorted(position for position, _ in own) == list(range(text["tokens"]))
            assert (text["words"], text["linked"], text["open"]) == (len(own), states["linked"], states["open"])
        for pk, words, still_open in self.greek.project.forms.values_list("pk", "word_count", "open_count"):
            states = [state for _, form, _, state in tokens if form == pk]
            assert (words, still_open) == (len(states), states.count("open"))


def sentences_of(conllu):
    """Each word with its lemmas. One with several is a range line, followed by a line for each."""
    sentences = []
    for block in filter(str.strip, conllu.split("\n\n")):
        words, last_part = [], 0
        for number, form, lemma, *_ in (line.split("\t") for line in block.splitlines() if line[:1].isdigit()):
            if "-" in number:
                last_part = int(number.partition("-")[2])
            if "-" in number or int(number) > last_part:
                words.append((form, []))
            words[-1][1].extend(lemma.split("+") if lemma != "_" else [])
        sentences.append(words)
    return sentences


def test_the_export_always_says_what_was_acknowledged(db, run_jobs):
    greek, done = Workshop("greek", language="grc"), Counter()
    greek.add_entries([(headword, "noun", "a word") for headword in HEADWORDS])
    clients = {name: greek.client(name, "manager") for name in ("anna", "ben")}
    runs = settings(
        max_examples=int(os.environ.get("HEADWORD_TEST_RUNS", 6)), stateful_step_count=25, phases=["generate"]
    )
    run_state_machine_as_test(lambda: Team(greek, clients, run_jobs, done), settings=runs)
    assert {"link", "rewrite_token", "merge_tokens", "merge_entries", "restore_text", "undo", "retry"} <= set(done), (
        done
    )
