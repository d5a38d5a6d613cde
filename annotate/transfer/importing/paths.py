"""The import of files on this machine, as the commands ask for it."""

from typing import Any

from annotate.models import Project
from annotate.transfer.importing.run import Choices
from annotate.transfer.importing.sources import Source
from formats.input.inputs import open_input
from formats.reading import ReadOptions

IMPORT_PATHS = "import_paths"


def sources_and_choices(project: Project, arguments: dict[str, Any]) -> tuple[list[Source], Choices]:
    options = ReadOptions.from_json({"word_signs": project.word_signs, **arguments["options"]})
    corrects = arguments.get("corrects")
    sources = [Source(open_input(path), arguments["kind"], options, corrects) for path in arguments["paths"]]
    return [source.in_language(project.language) for source in sources], Choices(**arguments["choices"])
