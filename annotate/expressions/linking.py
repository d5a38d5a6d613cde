"""Make and remove expressions through the log."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypedDict

from annotate.errors import Conflict
from annotate.expressions.models import Expression, Member
from annotate.linking import blind
from annotate.log.recorder import Recorder
from annotate.log.subjects import Subject
from annotate.models import Project, Token
from annotate.models.texts import WORD_STATES
from annotate.phrases import isolated
from db.bulk import reserve_ids
from lexicon.models import Entry
from lexicon.selectors import surviving_entries
from models_engine.common.errors import InputError

MOST_WORDS = 20


class ExpressionState(TypedDict):
    document: int
    entry: int
    author: int | None
    tokens: list[int]


class _Expressions(Subject[ExpressionState | None]):
    def read(self, ids: Collection[int]) -> dict[int, ExpressionState | None]:
        rows = Expression.objects.filter(pk__in=ids).values_list("pk", "document", "entry", "author")
        found = {
            pk: ExpressionState(document=d, entry=entry, author=author, tokens=[]) for pk, d, entry, author in rows
        }
        for pk, token in Member.objects.filter(expression__in=ids).order_by("token").values_list("expression", "token"):
            found[pk]["tokens"].append(token)
        return {pk: found.get(pk) for pk in ids}

    def obstacles(self, states: Mapping[int, ExpressionState | None]) -> dict[int, str]:
        wanted = {pk: state for pk, state in states.items() if state}
        entries = surviving_entries({state["entry"] for state in wanted.values()})
        tokens = {token for state in wanted.values() for token in state["tokens"]}
        words = Token.objects.filter(pk__in=tokens, state__in=WORD_STATES, document__ready=True)
        gone, held = tokens - set(words.values_list("pk", flat=True)), blind.held(tokens)
        found = {}
        for pk, state in wanted.items():
            if held.intersection(state["tokens"]):
                found[pk] = blind.BEING_LINKED_BLIND
            elif gone.intersection(state["tokens"]):
                found[pk] = "One of its words is no longer in the text."
            elif state["entry"] not in entries:
                found[pk] = "The entry has been removed from the dictionary."
        return found

    def write(self, project: Project, states: Mapping[int, ExpressionState | None]) -> None:
        Expression.objects.filter(pk__in=states).delete()
        wanted = {pk: state for pk, state in states.items() if state}
        Expression.objects.bulk_create(
            Expression(pk=pk, document_id=state["document"], entry_id=state["entry"], author_id=state["author"])
            for pk, state in wanted.items()
        )
        Member.objects.bulk_create(
            Member(expression_id=pk, token_id=token) for pk, state in wanted.items() for token in state["tokens"]
        )


EXPRESSIONS = _Expressions("expression")


def link_expression(log: Recorder, token_ids: Sequence[int], entry: Entry) -> None:
    """The same words cannot be two expressions, so an earlier one of theirs is replaced."""
    words = Token.objects.filter(pk__in=token_ids, state__in=WORD_STATES).order_by("position")
    rows = list(words.values_list("document", "sentence", "form__text"))
    if len(rows) != len(token_ids) or not 2 <= len(rows) <= MOST_WORDS:
        raise InputError(f"An expression has from 2 to {MOST_WORDS} words, and no punctuation.")
    if len({sentence for _, sentence, _ in rows}) > 1:
        raise InputError("The words of an expression must be in one sentence.", "Join the sentences first.")
    tokens, author = sorted(token_ids), log.action.author_id
    pk, old = _of_words(tokens)
    if old and old["entry"] != entry.pk and old["author"] not in (None, author):
        raise Conflict("Someone else has linked these words to another entry. Remove that expression first.")
    pk = pk or reserve_ids(Expression, 1)[0]
    if not old or old["entry"] != entry.pk:
        log.change(
            EXPRESSIONS, {pk: ExpressionState(document=rows[0][0], entry=entry.pk, author=author, tokens=tokens)}
        )
    log.action.result["expression"] = pk
    named = isolated(" ".join(form for _, _, form in rows))
    log.action.summary = f"Linked {named} to the expression {isolated(str(entry))}"


def take_from_file(log: Recorder, document: int, token_ids: Sequence[int], entry: int) -> None:
    """An expression in the corrected file of a stored text. A person's stands, and an earlier file's gives way."""
    tokens = sorted(token_ids)
    pk, old = _of_words(tokens)
    if old is None or old["author"] is None:
        state = ExpressionState(document=document, entry=entry, author=None, tokens=tokens)
        log.change(EXPRESSIONS, {pk or reserve_ids(Expression, 1)[0]: state})


def _of_words(tokens: list[int]) -> tuple[int | None, ExpressionState | None]:
    beside = EXPRESSIONS.read(list(Member.objects.filter(token=tokens[0]).values_list("expression", flat=True)))
    return next(((pk, state) for pk, state in beside.items() if state and state["tokens"] == tokens), (None, None))


def unlink_expression(log: Recorder, expression: Expression) -> None:
    blind.refuse_held(expression.members.values_list("token", flat=True))
    log.action.summary = f"Removed an occurrence of the expression {isolated(str(expression.entry))}"
    log.change(EXPRESSIONS, {expression.pk: None})
