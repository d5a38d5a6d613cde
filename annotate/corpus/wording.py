"""Correct, split and merge tokens and sentences, keeping the links around them."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, TypedDict

from django.db.models import F

from annotate.corpus.counts import Tally
from annotate.corpus.positions import resize
from annotate.corpus.spellings import form_ids
from annotate.corpus.translations import join_translations
from annotate.linking import blind
from annotate.linking.decisions import DECISIONS, Decision, Reading, isolated, undecided
from annotate.linking.notes import move_notes
from annotate.log.recorder import Recorder
from annotate.log.subjects import Subject, in_deleted_texts
from annotate.models import Origin, Project, Sentence, State, Token
from db.bulk import update_rows
from models_engine.common.errors import InputError

LONGEST_WORD = 2000
"""In characters. The readers of `formats` take longer ones, so that every export can be imported again."""

_UNDECIDED = (State.OPEN, State.PUNCTUATION, State.REMOVED)


class TokenWording(TypedDict):
    id: int
    form: str
    after: str
    is_word: bool


class Wording(TypedDict):
    """A sentence. One without tokens has been merged into its neighbour, or is yet to be split from it."""

    reference: str
    tokens: list[TokenWording]


class _Wordings(Subject[Wording]):
    """Sentences that are written together must be neighbours in one document."""

    teaches = True
    undone_in_part = False

    def read(self, ids: Collection[int]) -> dict[int, Wording]:
        sentences = Sentence.objects.filter(pk__in=ids).values_list("pk", "reference")
        found = {pk: Wording(reference=reference, tokens=[]) for pk, reference in sentences}
        tokens = Token.objects.filter(sentence__in=ids, position__isnull=False).order_by("position")
        for sentence, pk, form, after, state in tokens.values_list("sentence", "pk", "form__text", "after", "state"):
            is_word = state != State.PUNCTUATION
            found[sentence]["tokens"].append(TokenWording(id=pk, form=form, after=after, is_word=is_word))
        return found

    def obstacles(self, states: Mapping[int, Wording]) -> dict[int, str]:
        words = {token["id"] for state in states.values() for token in state["tokens"] if token["is_word"]}
        decided = Token.objects.filter(sentence__in=states).exclude(state__in=_UNDECIDED).values_list("pk", "sentence")
        found = {sentence: "A word that would go has been linked since." for pk, sentence in decided if pk not in words}
        if blind.held(Token.objects.filter(sentence__in=states).values_list("pk", flat=True)):
            return dict.fromkeys(states, blind.BEING_LINKED_BLIND)
        return found

    def out_of_reach(self, ids: Collection[int]) -> dict[int, str]:
        return in_deleted_texts(Sentence, ids)

    def write(self, project: Project, states: Mapping[int, Wording]) -> None:
        sentences = list(Sentence.objects.filter(pk__in=states).defer("source").order_by("position"))
        wanted = {token["id"]: (sentence, token) for sentence in sentences for token in states[sentence.pk]["tokens"]}
        resize(project, sentences[0].document_id, states.keys(), len(wanted))
        rows = {token.pk: token for token in Token.objects.filter(sentence__in=sentences)}
        rows |= Token.objects.in_bulk(wanted.keys() - rows.keys())
        first = min(token.position for token in rows.values() if token.position is not None)
        positions = {pk: position for position, pk in enumerate(wanted, first)}
        forms, tally = form_ids(project, [token["form"] for _, token in wanted.values()]), Tally()
        for pk, row in rows.items():
            tally.add(row.document_id, row.form_id, row.state, -1)
            if pk in wanted:
                row.sentence, token = wanted[pk]
                row.position, row.form_id, row.after = positions[pk], forms[token["form"]], token["after"]
                if row.state in _UNDECIDED:
                    row.state = (State.OPEN if token["is_word"] else State.PUNCTUATION).value
            else:
                row.position, row.state = None, State.REMOVED.value
            tally.add(row.document_id, row.form_id, row.state)
        fields = ("sentence_id", "position", "form_id", "after", "state")
        update_rows(Token, fields, [[getattr(row, name) for name in (*fields, "pk")] for row in rows.values()])
        tally.save()
        for sentence in sentences:
            sentence.reference, sentence.removed = states[sentence.pk]["reference"], not states[sentence.pk]["tokens"]
            sentence.save(update_fields=["reference", "removed"])


WORDINGS = _Wordings("wording")


class Piece(NamedTuple):
    form: str
    after: str

    @property
    def is_word(self) -> bool:
        return any(character.isalpha() for character in self.form)


def rewrite_token(log: Recorder, token: Token, forms: Sequence[str], *, spaced: bool) -> None:
    """Correct a token, or split it into several. A token with as many links as there are words deals them out in
    order; otherwise the longest word keeps them all."""
    pieces = [Piece(form, " " if spaced else "") for form in forms[:-1]] + [Piece(forms[-1], token.after)]
    words = [index for index, piece in enumerate(pieces) if piece.is_word]
    old = DECISIONS.read([token.pk])[token.pk]
    if old["links"] and not words:
        raise InputError("This word is linked, and would no longer be a word.", "Unlink it first.")
    heir = max(words, key=lambda index: len(forms[index]), default=0)
    ids = [token.pk if index == heir else _reserve_token(token) for index in range(len(pieces))]
    if not words and old["state"] == State.SKIPPED:
        log.change(DECISIONS, {token.pk: undecided()})
    _replace_tokens(log, token, 1, [_wording(pk, piece) for pk, piece in zip(ids, pieces, strict=True)])
    if old["links"] and list(forms) != [token.form.text]:
        links = _without_segmentation(old["links"])
        dealt = zip(words, ([link] for link in links), strict=True) if len(links) == len(words) else [(heir, links)]
        log.change(DECISIONS, {ids[index]: old | {"links": own} for index, own in dealt})
    deed = "Corrected" if len(forms) == 1 else "Split"
    log.action.summary = f"{deed} {isolated(token.form.text)} to {isolated(' '.join(forms))}"


def merge_tokens(log: Recorder, token: Token, *, spaced: bool) -> None:
    """Join a token with the next. The new word has the links of both."""
    following = token.sentence.tokens.filter(position__gt=_position(token)).order_by("position").first()
    if following is None:
        raise InputError("This is the last token of its sentence.", "Join the sentences first.")
    piece = Piece(token.form.text + (" " if spaced else "") + following.form.text, following.after)
    if len(piece.form) > LONGEST_WORD:
        raise InputError(f"The joined word would be longer than {LONGEST_WORD:,} characters.")
    old = DECISIONS.read([token.pk, following.pk])
    decided = {pk: old[pk] for pk in (token.pk, following.pk) if old[pk]["state"] not in _UNDECIDED}
    log.change(DECISIONS, dict.fromkeys(decided, undecided()))
    move_notes(log, following, token)
    _replace_tokens(log, token, 2, [_wording(token.pk, piece, is_word=bool(decided))])
    if decided:
        log.change(DECISIONS, {token.pk: _joint_decision(list(decided.values()))})
    log.action.summary = f"Joined two tokens as {isolated(piece.form)}"


def split_sentence(log: Recorder, token: Token, reference: str) -> None:
    """Begin a new sentence at this token."""
    sentence = token.sentence
    old = WORDINGS.read([sentence.pk])[sentence.pk]
    at = _index(old, token)
    if at == 0:
        raise InputError("A sentence begins here already.")
    later = Sentence.objects.filter(document=sentence.document_id, position__gt=sentence.position)
    later.update(position=F("position") + 1)
    new = Sentence.objects.create(document_id=sentence.document_id, position=sentence.position + 1, removed=True)
    first = Wording(reference=old["reference"], tokens=old["tokens"][:at])
    second = Wording(reference=reference or old["reference"], tokens=old["tokens"][at:])
    log.change(WORDINGS, {sentence.pk: first, new.pk: second})
    log.action.summary = f"Began a new sentence at {isolated(token.form.text)}"


def merge_sentences(log: Recorder, token: Token) -> None:
    """Join this token's sentence to the one before."""
    earlier = Token.objects.filter(document=token.document_id, position__lt=_position(token))
    before = earlier.exclude(sentence=token.sentence_id).order_by("-position").first()
    if before is None:
        raise InputError("This is the first sentence of its text.")
    old = WORDINGS.read([before.sentence_id, token.sentence_id])
    first, second = old[before.sentence_id], old[token.sentence_id]
    joined = Wording(reference=first["reference"] or second["reference"], tokens=first["tokens"] + second["tokens"])
    log.change(WORDINGS, {before.sentence_id: joined, token.sentence_id: second | {"tokens": []}})
    join_translations(log, before.sentence_id, token.sentence_id)
    log.action.summary = f"Joined the sentence of {isolated(token.form.text)} to the one before"


def set_reference(log: Recorder, token: Token, reference: str) -> None:
    old = WORDINGS.read([token.sentence_id])[token.sentence_id]
    log.change(WORDINGS, {token.sentence_id: old | {"reference": reference}})
    log.action.summary = f"Changed the reference “{old['reference']}” to “{reference}”"


def _replace_tokens(log: Recorder, first: Token, count: int, new: list[TokenWording]) -> None:
    old = WORDINGS.read([first.sentence_id])[first.sentence_id]
    at = _index(old, first)
    log.change(WORDINGS, {first.sentence_id: old | {"tokens": old["tokens"][:at] + new + old["tokens"][at + count :]}})


def _wording(pk: int, piece: Piece, *, is_word: bool = False) -> TokenWording:
    return TokenWording(id=pk, form=piece.form, after=piece.after, is_word=is_word or piece.is_word)


def _index(wording: Wording, token: Token) -> int:
    return [each["id"] for each in wording["tokens"]].index(token.pk)


def _position(token: Token) -> int:
    assert token.position is not None
    return token.position


def _reserve_token(beside: Token) -> int:
    place = {"document_id": beside.document_id, "sentence_id": beside.sentence_id, "form_id": beside.form_id}
    return Token.objects.create(**place, position=None, state=State.REMOVED).pk


def _without_segmentation(links: Sequence[Reading]) -> list[Reading]:
    """The old parts would no longer spell the word."""
    return [{**link, "prefix": "", "stem": "", "suffix": ""} for link in links]


def _joint_decision(decisions: Sequence[Decision]) -> Decision:
    """A link that was accepted unseen must not pass for a trusted one by being joined to it."""
    linked = [decision for decision in decisions if decision["links"]] or decisions
    kept = [decision for decision in linked if decision["origin"] != Origin.UNSEEN] or linked
    by_entry: dict[int, Reading] = {}
    for decision in kept:
        for link in decision["links"]:
            by_entry.setdefault(link["entry"], link)
    return {**kept[0], "links": _without_segmentation(list(by_entry.values()))}
