"""The files of a zip or folder, each in its own format."""

from collections.abc import Callable, Iterator

from formats.input.inputs import Input, is_zip
from formats.reading import ReadOptions, Report
from models_engine.common.errors import InputError

ABOUT = ("readme", "license", "licence", "copying", "changelog")
"""How the names begin of files that only describe the others."""


def readable(package: Input, report: Report, detect: Callable[[Input, ReadOptions], str]) -> list[tuple[Input, str]]:
    """What is plainly something else is reported and passed over. A broken file of the right kind stops the reading."""
    found = []
    for member in package.members():
        if member.title.lower().startswith(ABOUT):
            report.skip(member.name, None, "The file only describes the others.")
            continue
        try:
            format = detect(member, report.options)
        except InputError as error:
            if error.__cause__ or is_zip(member):
                raise
            report.skip(member.name, None, error.problem)
        else:
            found.append((member, format))
    return found


def in_turn(members: list[tuple[Input, str]], report: Report) -> Iterator[tuple[Input, str]]:
    total, done = sum(member.size for member, _ in members) or 1, 0
    for member, format in members:
        report.progress, report.span = member.fraction, (done / total, member.size / total)
        yield member, format
        done += member.size
