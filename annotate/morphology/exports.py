from collections.abc import Callable
from typing import IO, NamedTuple

from annotate.models import Project
from annotate.morphology.paradigms import Inflections
from annotate.transfer.downloads import Download, offer
from annotate.transfer.exporting import ExportOptions
from formats.unimorph import write_tables


class UniMorph(NamedTuple):
    name: str = "unimorph"
    label: str = "UniMorph TSV"
    extension: str = ".tsv"


def _write(
    project: Project, format: str, options: ExportOptions, stream: IO[bytes], report: Callable[[float], object]
) -> None:
    write_tables(Inflections(project).all_rows(), stream)


offer(
    Download(
        "lexicon",
        "Inflectional lexicon",
        "Every entry’s paradigm, with the predicted forms that are not doubtful.",
        [UniMorph()],
        _write,
    )
)
