"""The downloads that every project has."""

from collections.abc import Callable
from pathlib import PurePath
from typing import IO, NamedTuple

from annotate.access import Need
from annotate.edition.writing import write_edition
from annotate.models import Project
from annotate.transfer.backup.writing import write_backup
from annotate.transfer.downloads import Download, offer
from annotate.transfer.exporting import ExportOptions, write_texts
from annotate.transfer.starting import REVEALS, write_starter
from formats import CORPUS_WRITERS, DICTIONARY_WRITERS, write_dictionary
from formats.dictionaries.tei.ids import DICTIONARY_FILE
from lexicon.exporting import entry_records

Report = Callable[[float], object]


class Zip(NamedTuple):
    label: str
    name: str = "zip"
    extension: str = ".zip"


def _dictionary(project: Project, format: str, options: ExportOptions, stream: IO[bytes], report: Report) -> None:
    write_dictionary(entry_records(project.dictionary, report), format, stream)


def _dictionary_name(project: Project, format: str) -> str:
    """Exported TEI texts point into a file of this name."""
    return PurePath(DICTIONARY_FILE).stem if format == "tei" else f"{project.slug}-dictionary"


def _edition(project: Project, format: str, options: ExportOptions, stream: IO[bytes], report: Report) -> None:
    write_edition(project, stream, unseen=not options.without_unseen, report=report)


offer(
    Download(
        "texts",
        "Texts",
        "With their links. A CoNLL-U or TEI file comes back as it was, with the links made since.",
        list(CORPUS_WRITERS.values()),
        write_texts,
        options=("documents", "without_unseen", "all_links"),
        is_quick=True,
    )
)
offer(
    Download(
        "dictionary",
        "Dictionary",
        "Every entry, drafts too, under the ids that the exported texts use.",
        list(DICTIONARY_WRITERS.values()),
        _dictionary,
        file_name=_dictionary_name,
        is_quick=True,
    )
)
offer(
    Download(
        "edition",
        "Reading edition",
        "Web pages that need no server: the texts with glosses and grammar, the dictionary, and a search.",
        [Zip("Zip of pages")],
        _edition,
        options=("without_unseen",),
    )
)
offer(
    Download(
        "starter",
        "Starter file",
        f"For a colleague to start a project from, with what was learned here. {REVEALS}",
        [Zip("Headword starter file")],
        lambda project, format, options, stream, report: write_starter(project, stream, report),
    )
)
offer(
    Download(
        "backup",
        "Backup",
        "The whole project with its history and team, for the command “headword restore”.",
        [Zip("Headword backup")],
        lambda project, format, options, stream, report: write_backup(project, stream, report),
        need=Need.MANAGER,
        holds_blind_work=True,
    )
)
