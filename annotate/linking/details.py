"""The grammar and the senses that go with a suggested entry, where a project records them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, NotRequired, TypedDict

from annotate.dictionary.evidence import with_cited_senses
from annotate.grammar.guesses import fitting_analyses
from annotate.grammar.stored import tagset_of
from annotate.learning.labels import sense_of
from annotate.models import Project
from db.among import among
from formats.dictionaries.senses import shortened
from lexicon.models import Sense
from lexicon.selectors import BriefEntry
from models_engine.common.parts_of_speech import contradicts
from models_engine.linking.data import Candidate, Label, Lexeme, Sentence, Word
from models_engine.linking.recent import RecentLinks, with_votes
from models_engine.tagsets.tagset import Tagset

if TYPE_CHECKING:
    from models_engine.linking.pipeline import Pipeline

_ANALYSES, _SENSES = 5, 9
_ANALYSES_RANKED = 12
"""More than are shown, as the tagset may refuse some."""


class AnalysisView(TypedDict):
    pos: str
    tags: str
    p: float
    """Given the entry. It is 0 where nothing has been learned yet."""


class SenseView(TypedDict):
    id: int
    label: str
    gloss: str
    p: float
    """Given the entry."""


class Details(TypedDict):
    """What a link would say beside its entry. All that the project does not record is empty, or left out."""

    pos: str
    """Like `tags`, `sense` and `sense_gloss`, of the first that is ranked."""
    tags: str
    prefix: str
    stem: str
    suffix: str
    analyses: NotRequired[list[AnalysisView]]
    senses: NotRequired[list[SenseView]]
    sense: NotRequired[int]
    sense_gloss: NotRequired[str]


def no_details(prefix: str = "", stem: str = "", suffix: str = "") -> Details:
    return Details(pos="", tags="", prefix=prefix, stem=stem, suffix=suffix)


class Question(NamedTuple):
    """A word, or a part of one, with an entry to assume for it."""

    form: str
    candidate: Candidate
    entry: BriefEntry | None
    answer: Details
    """It is filled in."""


Passage = Sequence[Question | Word]
"""The words that are not in question are context."""


def fill_in(project: Project, pipeline: "Pipeline | None", passages: Sequence[Passage], recent: RecentLinks) -> None:
    sentences = [list(map(word_of, passage)) for passage in passages]
    words = (word for passage in passages for word in passage)
    questions = {number: word for number, word in enumerate(words) if isinstance(word, Question)}
    if questions and project.records_grammar:
        _fill_in_grammar(project, pipeline, sentences, questions, recent)
    if questions and project.records_senses:
        _fill_in_senses(pipeline, sentences, questions, recent)


def word_of(question: Question | Word) -> Word:
    if isinstance(question, Word):
        return question
    entry = question.entry
    return Word(question.form, Label(str(entry.pk), entry.headword) if entry else Label(None, question.candidate.lemma))


def _fill_in_grammar(
    project: Project,
    pipeline: "Pipeline | None",
    sentences: Sequence[Sentence],
    questions: dict[int, Question],
    recent: RecentLinks,
) -> None:
    ranked = []
    if pipeline and pipeline.has_grammar:
        entries = {question.entry for question in questions.values() if question.entry}
        dictionary = [Lexeme(str(entry.pk), entry.headword, pos=entry.pos) for entry in entries]
        ranked = [word for words in pipeline.tagger.rank(sentences, dictionary, _ANALYSES_RANKED) for word in words]
    tagset, fitted = tagset_of(project), dict[tuple[str, str, str], list[AnalysisView]]()
    for number, question in questions.items():
        candidate, entry_pos = question.candidate, question.entry.pos if question.entry else ""
        guesses = {(analysis.pos, analysis.tags): analysis.p for analysis in ranked[number]} if ranked else {}
        # Where the tagger knows nothing, the linker may have the tags that the dictionary lists for the form.
        if not any(guesses.values()):
            guesses = {(candidate.pos, candidate.tags): 0.0} | guesses
        votes = Counter(
            (label.pos, label.tags) for label in _recent_labels(recent, question) if label.pos or label.tags
        )
        analyses: dict[tuple[str, str], AnalysisView] = {}
        for (pos, tags), p in with_votes(guesses, votes, candidate.seen).items():
            if (key := (entry_pos, pos, tags)) not in fitted:
                fitted[key] = _fitting(project, tagset, entry_pos, AnalysisView(pos=pos, tags=tags, p=0))
            for fit in fitted[key]:
                analyses.setdefault((fit["pos"], fit["tags"]), {**fit, "p": round(p, 4)})
        if not analyses and (pos := tagset.pos_for(entry_pos)):
            analyses[pos, ""] = AnalysisView(pos=pos, tags="", p=0.0)
        question.answer["analyses"] = shown = list(analyses.values())[:_ANALYSES]
        if shown:
            question.answer["pos"], question.answer["tags"] = shown[0]["pos"], shown[0]["tags"]


def _fitting(project: Project, tagset: Tagset, entry_pos: str, analysis: AnalysisView) -> list[AnalysisView]:
    """It, as the tagset now writes it, or nothing. A tagset that binds nobody refuses nothing."""
    is_free = not project.keeps_to_tagset and analysis["pos"] and not contradicts(analysis["pos"], entry_pos)
    return fitting_analyses(tagset, entry_pos, [analysis]) or ([analysis] if is_free else [])


def _fill_in_senses(
    pipeline: "Pipeline | None", sentences: Sequence[Sentence], questions: dict[int, Question], recent: RecentLinks
) -> None:
    senses = senses_by_entry({question.entry.pk for question in questions.values() if question.entry})
    asked = {
        number: question for number, question in questions.items() if question.entry and question.entry.pk in senses
    }
    by_id = {str(sense.pk): sense for own in senses.values() for sense in own}
    entries = {number: question.entry.pk for number, question in asked.items() if question.entry}
    for question, guesses in zip(
        asked.values(), sense_probabilities(pipeline, sentences, entries, senses), strict=True
    ):
        votes = Counter(label.sense for label in _recent_labels(recent, question) if label.sense in guesses)
        best = list(with_votes(guesses, votes, question.candidate.seen).items())[:_SENSES]
        question.answer["senses"] = shown = [sense_view(by_id[sense], p) for sense, p in best]
        if shown:
            question.answer["sense"], question.answer["sense_gloss"] = shown[0]["id"], shown[0]["gloss"]


def favour_senses(answer: Details, cited: set[int]) -> None:
    """Put first the senses under which a dictionary cites the word's passage."""
    if cited:
        best = list(with_cited_senses({each["id"]: each["p"] for each in answer.get("senses", ())}, cited).items())[
            :_SENSES
        ]
        senses = Sense.objects.in_bulk([pk for pk, _ in best])
        answer["senses"] = shown = [sense_view(senses[pk], p) for pk, p in best]
        answer["sense"], answer["sense_gloss"] = shown[0]["id"], shown[0]["gloss"]


def sense_probabilities(
    pipeline: "Pipeline | None",
    sentences: Sequence[Sentence],
    entries: Mapping[int, int],
    senses: Mapping[int, Sequence[Sense]],
) -> list[dict[str, float]]:
    """For each of `entries`, which is by a word's number in reading order: its `senses` by id, best first."""
    found = {number: {str(sense.pk): 1 / len(senses[pk]) for sense in senses[pk]} for number, pk in entries.items()}
    if pipeline and (asked := {number: pk for number, pk in entries.items() if len(senses[pk]) > 1}):
        dictionary = [Lexeme(str(pk), "", senses=tuple(map(sense_of, senses[pk]))) for pk in set(asked.values())]
        labels = [(number, Label(str(pk), "")) for number, pk in asked.items()]
        found |= zip(asked, map(dict, pipeline.senses.rank_for(sentences, labels, dictionary)), strict=True)
    return list(found.values())


def senses_by_entry(entries: set[int]) -> dict[int, list[Sense]]:
    found = defaultdict(list)
    for sense in Sense.objects.filter(among("entry", entries)) if entries else ():
        found[sense.entry_id].append(sense)
    return dict(found)


def sense_view(sense: Sense, p: float) -> SenseView:
    return SenseView(id=sense.pk, label=sense.label, gloss=sense.gloss or shortened(sense.definition), p=round(p, 4))


def _recent_labels(recent: RecentLinks, question: Question) -> Iterator[Label]:
    """One for each link of this form to this entry, the newest first."""
    for label, count in reversed(recent.labels_of(question.form)):
        if question.entry and label.entry == str(question.entry.pk):
            yield from [label] * count
