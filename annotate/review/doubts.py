"""The doubtful links that still stand, and dismissing one."""

from collections.abc import Sequence
from typing import TypedDict

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from annotate.corpus.concordance import Line, concordance_lines
from annotate.errors import Conflict
from annotate.linking.decisions import isolated
from annotate.linking.reading import LinkView, link_views
from annotate.log.recorder import Recorder
from annotate.log.subjects import RowSubject
from annotate.models import Link, Origin, Project, Token
from annotate.review.models import Dismissal, Doubt, DoubtKind
from lexicon.models import Entry
from lexicon.selectors import EntrySummary, summarize, surviving_entries

DISMISSALS = RowSubject("dismissal", Dismissal, ["token_id", "entry_id", "author_id", "created"])


class DoubtView(TypedDict):
    kind: str
    line: Line
    link: LinkView
    author: str | None
    action: int | None
    rival: EntrySummary | None
    """None where the model now wants a headword that the dictionary lacks, or several entries."""
    p: float
    witness: Line | None


def standing_doubts(project: Project) -> QuerySet[Doubt]:
    """The strongest first, without those that have been settled since the worker found them."""
    link = Link.objects.filter(
        token=OuterRef("token"), token__position__isnull=False, position=0, entry=OuterRef("linked")
    )
    unseen = Q(token__origin=Origin.UNSEEN, token__document__ready=True)
    dismissed = Exists(Dismissal.objects.filter(token=OuterRef("token"), entry=OuterRef("linked")))
    witnessed = Exists(Link.objects.filter(token=OuterRef("witness"), position=0, entry=OuterRef("rival")))
    is_returned = Q(kind=DoubtKind.RETURNED)
    return (
        Doubt.objects.filter(project=project)
        .filter(
            is_returned & Exists(link.filter(unseen))
            | ~is_returned & Exists(link.filter(token__document__ready=True)) & ~dismissed
        )
        .filter(Q(witness=None) | witnessed)
        .order_by("pk")
    )


def doubt_counts(project: Project) -> dict[str, int]:
    counts = dict(standing_doubts(project).order_by().values_list("kind").annotate(Count("pk")))
    return {kind: counts.get(kind, 0) for kind in DoubtKind.values}


def doubt_views(project: Project, doubts: Sequence[Doubt]) -> list[DoubtView]:
    tokens = [doubt.token_id for doubt in doubts]
    witnesses = [doubt.witness for doubt in doubts if doubt.witness]
    lines = {line["token"]: line for line in concordance_lines(project, list({*tokens, *witnesses}))}
    links, rivals = link_views(tokens), surviving_entries({doubt.rival for doubt in doubts})
    rows = Token.objects.filter(pk__in=tokens).values_list("pk", "author__username", "action")
    decided = {pk: (author, action) for pk, author, action in rows}
    return [
        DoubtView(
            kind=doubt.kind,
            line=lines[doubt.token_id],
            link=links[doubt.token_id][0],
            author=decided[doubt.token_id][0],
            action=decided[doubt.token_id][1],
            rival=summarize(rivals[doubt.rival]) if doubt.rival in rivals else None,
            p=round(doubt.p, 5),
            witness=lines.get(doubt.witness or 0),
        )
        for doubt in doubts
        if doubt.token_id in lines and links.get(doubt.token_id)
    ]


def dismiss(log: Recorder, token: Token, entry: Entry) -> None:
    if not token.links.filter(entry=entry).exists():
        raise Conflict(f"{isolated(token.form.text)} is no longer linked to {isolated(str(entry))}.", tokens=[token.pk])
    if not Dismissal.objects.filter(token=token, entry=entry).exists():
        log.add(DISMISSALS, Dismissal(token=token, entry=entry, author=log.author))
    log.action.summary = f"Confirmed the link of {isolated(token.form.text)} to {isolated(str(entry))}"
