"""Where an entry occurs as an expression."""

from collections.abc import Sequence
from typing import TypedDict

from django.db.models import QuerySet

from annotate.corpus.concordance import Line, concordance_lines
from annotate.expressions.finding import words_of
from annotate.expressions.models import Expression
from annotate.expressions.usage import expressions_of as expressions_of
from annotate.models import Project, Token


class Piece(TypedDict):
    text: str
    is_member: bool


class ExpressionLine(Line):
    """Its `form` runs from the first word of the expression to the last."""

    expression: int
    pieces: list[Piece]
    """The same text, with the expression's own words set apart from what stands between them."""


def first_words(expressions: QuerySet[Expression]) -> list[int]:
    """A search shows an expression once, at its first word."""
    return [words[0].token for words in words_of(expressions).values()]


def expression_lines(project: Project, expressions: Sequence[Expression]) -> list[ExpressionLine]:
    words = words_of([expression.pk for expression in expressions])
    ends = list(dict.fromkeys(word.token for own in words.values() for word in (own[0], own[-1])))
    lines = {line["token"]: line for line in concordance_lines(project, ends)}
    found = []
    for expression in (expression for expression in expressions if expression.pk in words):
        own = words[expression.pk]
        stretch = Token.objects.filter(
            document=expression.document_id, position__range=(own[0].position, own[-1].position)
        )
        pieces = []
        for pk, form, after in stretch.order_by("position").values_list("pk", "form__text", "after"):
            pieces.append(Piece(text=form, is_member=pk in {word.token for word in own}))
            if after and pk != own[-1].token:
                pieces.append(Piece(text=" ", is_member=False))
        line: Line = {**lines[own[0].token], "after": lines[own[-1].token]["after"]}
        line["form"] = "".join(piece["text"] for piece in pieces)
        found.append(ExpressionLine(**line, expression=expression.pk, pieces=pieces))
    return found
