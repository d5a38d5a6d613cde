"""Give a source and articles to dictionaries that were imported before there were any.

Such entries kept their XML or Toolbox record, which is read again. Ids, links and edits stay as they are.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from io import BytesIO

from django.db import connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Exists, OuterRef
from lxml import etree

from annotate.linking.entries import ENTRIES
from annotate.models import Change, Link, Project
from annotate.transfer.importing.editions import UNKNOWN
from annotate.transfer.importing.imprints import Said, Stored, said_by
from annotate.transfer.importing.merging import merge
from annotate.transfer.models import Imprint
from db.bulk import update_rows
from db.database import chunks
from formats.dictionaries import lift, meanings, senses, toolbox
from formats.dictionaries.article import lead, spans
from formats.dictionaries.tei.dictionary_reader import read_entry
from formats.input import xml_file
from formats.input.inputs import Input
from formats.reading import ReadOptions, Report
from formats.records import EntryRecord, SenseRecord
from lexicon.articles import NewArticle, add_articles
from lexicon.content import EntryContent, SenseContent, read_contents, with_extras, write_contents
from lexicon.models import Article, Dictionary, Entry, Source, Status
from lexicon.romanization import script_of

_ENTRIES_AT_ONCE = 200
_SCHEMES = {"GREEK": "betacode", "ARABIC": "buckwalter", "SYRIAC": "sedra"}


def after_migrating(*, using: str) -> None:
    """The readers cannot run inside a migration, as they need the tables to be as today's code has them."""
    executor = MigrationExecutor(connections[using])
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    imported = Imprint.objects.filter(entry__dictionary=OuterRef("pk"))
    for dictionary in Dictionary.objects.filter(Exists(imported), sources=None):
        upgrade(dictionary, is_public=Project.objects.filter(dictionary=dictionary, is_public=True).exists())


@transaction.atomic
def upgrade(dictionary: Dictionary, *, is_public: bool) -> None:
    """Does nothing to one that has a source, or that has never had a file. Outsiders read what they did before."""
    imported = dictionary.entries.filter(imprint__isnull=False).exclude(status=Status.PENDING)
    if dictionary.sources.exists() or not (ids := sorted(imported.values_list("pk", flat=True))):
        return
    source = Source.objects.create(
        dictionary=dictionary, name="Dictionary", position=1, format=UNKNOWN, is_publishable=is_public
    )
    for chunk in chunks(ids, _ENTRIES_AT_ONCE):
        add_articles(list(_upgraded(dictionary, source, chunk)))


def _upgraded(dictionary: Dictionary, source: Source, ids: list[int]) -> Iterator[NewArticle]:
    contents = read_contents(ids)
    # An undo compares an entry with what the log says of it, so one that the log knows is left exactly as it is.
    logged = set(Change.objects.filter(subject=ENTRIES.name, subject_id__in=ids).values_list("subject_id", flat=True))
    linked = set(Link.objects.filter(sense__entry__in=ids).values_list("sense", flat=True).distinct())
    mended: dict[int, EntryContent] = {}
    imprints = []
    for pk, source_id, stored, imprint in Entry.objects.filter(pk__in=ids).values_list(
        "pk", "source_id", "source", "imprint__said"
    ):
        content, said = contents[pk], Said(*imprint)
        said = said._replace(senses=tuple(said.senses))
        held = EntryRecord(said.headword, said.id, said.homograph, said.pos, said.root, source=stored)
        held.senses = _tree(content["senses"])
        record = _read_again(held)
        is_prose = "tei" in stored and _is_prose(record)
        if not is_prose and len(list(senses.walk(record.senses))) == len(content["senses"]):
            record.senses = held.senses
        if is_prose and pk not in logged:
            new = said_by(record)._replace(id=said.id, parent=said.parent, retired=said.retired)
            was = Stored(pk, source_id, content["headword"], content["status"], said._replace(retired=False), True)
            content = merge(content, was, new, record, edited=False, linked=linked).content
            imprints.append((list(new), pk))
        if pk not in logged and (content := with_extras(content, tags=record.tags, short_gloss="")) != contents[pk]:
            mended[pk] = content
        yield NewArticle(source.pk, pk, Article.Status.SHOWN.value, replace(record, id=said.id), is_origin=True)
    if mended:
        write_contents(dictionary, mended)
    update_rows(Imprint, ["said"], imprints)


def _is_prose(record: EntryRecord) -> bool:
    """Only there were senses misread. A structured entry's were taken in a language that nobody has noted."""
    if record.source["tei"].startswith("<entryFree"):
        return True
    return any(meanings.is_prose(lead(node["content"])) for node in spans(record.article) if node["kind"] == "sense")


def _tree(contents: Iterable[SenseContent]) -> list[SenseRecord]:
    levels: list[list[SenseRecord]] = [[]]
    for sense in contents:
        record = SenseRecord(sense["gloss"], sense["definition"], sense["label"], sense["source_id"], sense["examples"])
        del levels[sense["depth"] + 1 :]
        levels[-1].append(record)
        levels.append(record.senses)
    return levels[0]


def _read_again(held: EntryRecord) -> EntryRecord:
    """`held` itself where there is no record, or one that cannot be read."""
    stored = held.source
    try:
        if "toolbox" in stored:
            return replace(toolbox.entry_from(stored["toolbox"]), headword=held.headword, source=stored)
        if "lift" in stored:
            element = xml_file.parse(stored["lift"])
            record = replace(held)
            lift.add_article(record, element)
            return record
        if "tei" in stored:
            return _from_tei(held)
    except etree.XMLSyntaxError:
        pass
    return held


def _from_tei(held: EntryRecord) -> EntryRecord:
    element = xml_file.parse(held.source["tei"])
    for each in element.iter(etree.Element):
        each.tag = etree.QName(each).localname
    # Nobody noted the transliteration, but the headword shows it.
    written = element.get("key") or xml_file.text_of(element.find(".//orth"))
    scheme = _SCHEMES.get(script_of([held.headword]), "") if written.isascii() and written else ""
    file, report = Input("", 0, BytesIO), Report("", ReadOptions(transliteration=scheme))
    record = read_entry(element, file, report, held.headword) or held
    record.root, record.source = record.root or held.root, held.source
    return record
