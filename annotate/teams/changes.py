"""The log's changes in words, without what a blind passage keeps from the viewer."""

from collections.abc import Iterator, Sequence
from typing import Any, TypedDict

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.urls import reverse

from annotate.corpus.concordance import word_url
from annotate.corpus.wording import WORDINGS
from annotate.expressions.history import ExpressionNames
from annotate.expressions.linking import EXPRESSIONS
from annotate.linking.blind import BLIND_DECISIONS
from annotate.linking.blind_drafts import hidden_drafts
from annotate.linking.decisions import DECISIONS, isolated
from annotate.linking.entries import ENTRIES
from annotate.linking.notes import NOTES
from annotate.models import BlindDecision, Change, Origin, Project, Stage, State, Token
from lexicon.models import Entry, Sense, Status


class Difference(TypedDict):
    field: str
    before: str
    after: str


class ChangeView(TypedDict):
    action: int
    subject: str
    name: str
    """The word or the headword, if the change is to one."""
    url: str | None
    differences: list[Difference]


def visible_blind_decisions(viewer: User) -> QuerySet[BlindDecision]:
    return BlindDecision.objects.filter(Q(assignee__user=viewer) | ~Q(assignee__assignment__stage=Stage.WORKING))


def change_views(project: Project, viewer: User, changes: Sequence[Change]) -> list[ChangeView]:
    if not changes:
        return []
    names = _Names(project, viewer, changes)
    return [
        ChangeView(
            action=change.action_id,
            subject=change.subject,
            name=place[0],
            url=place[1],
            differences=list(_differences(*(names.describe(change.subject, s) for s in (change.before, change.after)))),
        )
        for change in changes
        if (place := names.place(change))
    ]


def _differences(before: dict[str, str], after: dict[str, str]) -> Iterator[Difference]:
    for field in after | before:
        if before.get(field, "") != after.get(field, ""):
            yield Difference(field=field, before=before.get(field, ""), after=after.get(field, ""))


class _Names:
    """Looks up, in a few queries, all that some changes refer to by id."""

    def __init__(self, project: Project, viewer: User, changes: Sequence[Change]) -> None:
        def ids(subject: str) -> list[int]:
            return [change.subject_id for change in changes if change.subject == subject]

        def states(*subjects: str) -> list[Any]:
            return [s for change in changes if change.subject in subjects for s in (change.before, change.after) if s]

        self.project = project
        blind = visible_blind_decisions(viewer).filter(pk__in=ids(BLIND_DECISIONS.name))
        self.blind_words = dict(blind.values_list("pk", "token"))
        noted = [note["token_id"] for note in states(NOTES.name)]
        secret = BlindDecision.objects.secret().filter(token__in=noted).exclude(assignee__user=viewer)
        self.secret_notes = set(secret.values_list("token", "assignee__user"))
        self.secret_entries = hidden_drafts(project, viewer.pk)
        self.expressions = ExpressionNames(states(EXPRESSIONS.name))
        expressed = [state["tokens"][0] for state in states(EXPRESSIONS.name)]
        words = [*ids(DECISIONS.name), *self.blind_words.values(), *noted, *expressed]
        self.tokens = Token.objects.select_related("form").defer("source").in_bulk(words)
        links = [link for state in states(DECISIONS.name, BLIND_DECISIONS.name) for link in state["links"]]
        related = [state[field] for state in states(ENTRIES.name) for field in ("parent", "merged_into")]
        entries = {*ids(ENTRIES.name), *(link["entry"] for link in links), *filter(None, related)}
        self.entries = Entry.objects.defer("source").in_bulk(entries)
        self.senses = Sense.objects.in_bulk({link["sense"] for link in links if link["sense"]})

    def place(self, change: Change) -> tuple[str, str | None] | None:
        """The changed thing's name and address, or None if the viewer must not know of it."""
        pk = change.subject_id
        if change.subject == DECISIONS.name:
            return self._word(pk)
        if change.subject == BLIND_DECISIONS.name:
            return self._word(self.blind_words[pk]) if pk in self.blind_words else None
        if change.subject == NOTES.name:
            note: Any = change.after or change.before
            return None if (note["token_id"], note["author_id"]) in self.secret_notes else self._word(note["token_id"])
        if change.subject == EXPRESSIONS.name:
            expression: Any = change.after or change.before
            return self._word(expression["tokens"][0])
        if change.subject == ENTRIES.name and pk in self.entries:
            url = reverse("entry", args=[self.project.slug, pk])
            return None if pk in self.secret_entries else (str(self.entries[pk]), url)
        return "", None

    def describe(self, subject: str, state: Any) -> dict[str, str]:
        if state is None:
            return {}
        if subject in (DECISIONS.name, BLIND_DECISIONS.name):
            return {"link" if subject == DECISIONS.name else "blind link": self._decision(state)}
        if subject == ENTRIES.name:
            return self._entry(state)
        if subject == EXPRESSIONS.name:
            return {"expression": self.expressions.describe(state)}
        if subject == NOTES.name:
            return {"flag" if state["is_flag"] else "note": state["text"] or "no text"}
        if subject == WORDINGS.name:
            return {"reference": state["reference"], "text": " ".join(token["form"] for token in state["tokens"])}
        if not isinstance(state, dict):
            return {subject: str(state)}
        return {field: value for field, value in state.items() if isinstance(value, str)}

    def _word(self, pk: int) -> tuple[str, str | None]:
        token = self.tokens.get(pk)
        if token is None or token.position is None:
            return token.form.text if token else "", None
        return token.form.text, word_url(self.project, token.document_id, token.position)

    def _decision(self, state: Any) -> str:
        said = " + ".join(map(self._link, state["links"])) or str(State(state["state"]).label)
        return said if state["origin"] in ("", Origin.PERSON) else f"{said} ({Origin(state['origin']).label})"

    def _link(self, link: Any) -> str:
        entry = self.entries.get(link["entry"])
        meaning = str(self.senses.get(link["sense"]) or (entry.gloss[:40] if entry else ""))
        cut = "·".join(filter(None, (link["prefix"], link["stem"], link["suffix"])))
        parts = [str(entry or "?"), meaning and f"‘{meaning}’", link["pos"], link["tags"], cut if "·" in cut else ""]
        return " ".join(isolated(part) for part in parts if part)

    def _entry(self, state: Any) -> dict[str, str]:
        if state["status"] in (Status.REMOVED, Status.PENDING):
            heir = self.entries.get(state["merged_into"])
            return {"status": f"merged into {isolated(str(heir))}" if heir else ""}
        senses = (
            " ".join(filter(None, (s["label"], s["gloss"], s["definition"], *s["examples"]))) for s in state["senses"]
        )
        return {
            "status": state["status"],
            "headword": state["headword"],
            "homograph": str(state["homograph"] or ""),
            "part of speech": state["pos"],
            "root": state["root"],
            "tags": state.get("tags", ""),
            "short gloss": state.get("short_gloss", ""),
            "main entry": str(self.entries.get(state["parent"], "")),
            "senses": "; ".join(senses),
            "forms": ", ".join(f"{isolated(form['form'])} {form['tags']}".strip() for form in state["forms"]),
        }
