"""What a project that started from another has learned from it, and what it would hand on itself."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import TypedDict

from django.db.models import Q

from annotate.learning.guessed import guessed_grammar
from annotate.learning.labels import StoredLink, TrainingData, contractions_in, label_of, trusted_links
from annotate.linking.states import READING_FIELDS, Reading
from annotate.models import Change, Document, InheritedWork, Link, Project, Token
from annotate.models.texts import WORD_STATES
from db.database import chunks
from lexicon.models import Entry, Sense, Status
from lexicon.selectors import surviving_entries
from models_engine.common.folding import Folding
from models_engine.linking.data import Word
from models_engine.linking.digest import Digest, digest, retell

_MOST_WORKS, _FEWEST_WORKS = 24, 3
"""Training holds out whole works. Short texts are joined, and one that is most of the corpus is cut in stretches."""
_KEPT_FOR_EACH_LINK = 0.25
"""Of the inherited links on a form that the project reads otherwise, for each link of its own."""

_MOST_WORDS = 20_000_000
"""Three times the largest corpus that Headword is made for. Larger counts would only exhaust a worker."""

_Linked = tuple[str, tuple[StoredLink, ...]]
"""A form and its links."""


class CountedWord(TypedDict):
    form: str
    links: list[Reading]
    count: int


def dictionary_gaps(project: Project) -> set[int]:
    """The entries that began as drafts because a text needed them, here or in the project that this one started from.

    A draft that an imported dictionary has since claimed was no gap in that dictionary.
    """
    changes = Change.objects.filter(subject="entry", action__project=project).exclude(action__kind="import")
    approved = changes.filter(before__status=Status.DRAFT.value, after__status=Status.APPROVED.value)
    inherited = project.inherited_works.values_list("gaps", flat=True)
    return {*approved.values_list("subject_id", flat=True), *(entry for gaps in inherited for entry in gaps)}


def bequest(project: Project) -> list[InheritedWork]:
    """What a project that starts from this one gets: what this one inherited, and the counts of its own trusted links.

    The rows are not saved, and are numbered from 1.
    """
    works, gaps = _inherited_works(project), dictionary_gaps(project)
    for words, pairs in digest(_works(project)):
        counted = [CountedWord(form=form, links=list(map(_reading, links)), count=n) for (form, links), n in words]
        used = {link.entry for (_, links), _ in words for link in links}
        works.append(
            InheritedWork(project=project, origin=project.name, words=counted, pairs=pairs, gaps=sorted(gaps & used))
        )
    for number, work in enumerate(works, 1):
        work.pk = number
    return works


def _reading(link: StoredLink) -> Reading:
    entry, _, sense, pos, tags, prefix, stem, suffix = link
    return Reading(entry=entry, sense=sense, pos=pos, tags=tags, prefix=prefix, stem=stem, suffix=suffix)


def _works(project: Project) -> list[list[list[_Linked | None]]]:
    documents, guessed = Document.objects.of(project).values_list("pk", flat=True), guessed_grammar(project)
    texts = [text for pk in documents if (text := list(_text(pk, guessed)))]
    total = sum(len(sentence) for text in texts for sentence in text)
    works: list[list[list[_Linked | None]]] = []
    size = total
    for text in texts:
        for place, sentence in enumerate(text):
            if size >= total / (_FEWEST_WORKS if place else _MOST_WORKS):
                works.append([])
                size = 0
            works[-1].append(sentence)
            size += len(sentence)
    return works


def _text(document: int, guessed: Q) -> Iterator[list[_Linked | None]]:
    """The sentences that have a trusted link."""
    if links := trusted_links(Link.objects.filter(token__document=document), guessed):
        shared: dict[_Linked, _Linked] = {}
        words = Token.objects.filter(document=document, state__in=WORD_STATES).order_by("position")
        for _, rows in groupby(words.values_list("sentence", "pk", "form__text"), key=lambda row: row[0]):
            linked = [(form, links[pk]) if pk in links else None for _, pk, form in rows]
            if any(linked):
                yield [word and shared.setdefault(word, word) for word in linked]


def with_inheritance(project: Project, own: TrainingData) -> TrainingData:
    """The inherited works, retold, and then the project's own texts."""
    works = _inherited_works(project)
    if not works:
        return own
    entries = Entry.objects.filter(dictionary=project.dictionary_id).live()
    headwords = dict(entries.values_list("pk", "headword"))
    sentences, documents = [], []
    for work in works:
        retold = retell(Digest([(_word(word, headwords), word["count"]) for word in work.words], work.pairs))
        sentences += retold
        documents += [f"inherited {work.pk}"] * len(retold)
    _give_way(sentences, own.sentences, project.dictionary.folding)
    tokens = [0] * sum(map(len, sentences)) + own.tokens
    sentences += own.sentences
    return TrainingData(sentences, tokens, contractions_in(sentences), [*documents, *own.documents])


def _inherited_works(project: Project) -> list[InheritedWork]:
    """Their links follow entries through merges, and lose a sense that has gone. The rows are left as they are."""
    works = list(project.inherited_works.order_by("pk"))
    links = [link for work in works for word in work.words for link in word["links"]]
    heirs = {
        pk: heir.pk for ids in chunks({link["entry"] for link in links}) for pk, heir in surviving_entries(ids).items()
    }
    senses = (
        set(Sense.objects.filter(entry__dictionary=project.dictionary_id).values_list("entry", "pk")) if links else ()
    )
    for link in links:
        link["entry"] = heirs.get(link["entry"], link["entry"])
        link["sense"] = link["sense"] if (link["entry"], link["sense"]) in senses else None
    return works


def _word(counted: CountedWord, headwords: Mapping[int, str]) -> Word:
    """It has no label once one of its entries has been removed."""
    links = counted["links"]
    if not all(link["entry"] in headwords for link in links):
        return Word(counted["form"])
    return Word(counted["form"], label_of([StoredLink(headword=headwords[link["entry"]], **link) for link in links]))


def check_inheritance(project: Project) -> None:
    """Raise `ValueError`, or what a wrong type raises, for counts from a file that no training could use."""
    total = 0
    for work in project.inherited_works.all():
        links = [link for word in work.words for link in word["links"]]
        texts = [*(word["form"] for word in work.words), *(link[name] for link in links for name in READING_FIELDS[2:])]
        counts = [*(word["count"] for word in work.words), *(count for _, _, count in work.pairs)]
        places = [place for first, second, _ in work.pairs for place in (first, second)]
        if not (
            all(word["links"] and word["form"] for word in work.words)
            and all(link.keys() == set(READING_FIELDS) and link["entry"] for link in links)
            and all(isinstance(text, str) for text in texts)
            and all(isinstance(count, int) and count > 0 for count in counts)
            and all(isinstance(place, int) and 0 <= place < len(work.words) for place in places)
            and (total := total + sum(word["count"] for word in work.words)) <= _MOST_WORDS
        ):
            raise ValueError("the counts of its words")


def _give_way(inherited: list[list[Word]], own: Sequence[Sequence[Word]], folding: Folding) -> None:
    """Where the project mostly links a form otherwise than it was taught, unlabel more and more of what was taught."""
    ours, theirs = _entries_by_form(own, folding), _entries_by_form(inherited, folding)
    surplus: Counter[tuple[str, str | None]] = Counter()
    for key in ours.keys() & theirs.keys():
        [(chosen, links)] = ours[key].most_common(1)
        for entry, count in theirs[key].items():
            if count > theirs[key][chosen]:
                surplus[key, entry] = count - int(count * _KEPT_FOR_EACH_LINK ** (links - ours[key][entry]))
    for sentence in inherited if surplus else ():
        for place, (form, label) in enumerate(sentence):
            if label and surplus[pair := (folding(form), label.entry)] > 0:
                surplus[pair] -= 1
                sentence[place] = Word(form)


def _entries_by_form(sentences: Sequence[Sequence[Word]], folding: Folding) -> dict[str, Counter[str | None]]:
    counts = Counter((form, label.entry) for sentence in sentences for form, label in sentence if label)
    by_key: dict[str, Counter[str | None]] = defaultdict(Counter)
    for (form, entry), count in counts.items():
        by_key[folding(form)][entry] += count
    return by_key
