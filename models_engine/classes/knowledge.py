"""What a scholar may tell the learner: iconic classes and hard zones (Eskander et al., section 5.3.2)."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Self

from models_engine.classes.segmentation import Cut
from models_engine.classes.tables import Cells
from models_engine.classes.templates import SLOT, RootShape
from models_engine.common.errors import InputError

KNOWLEDGE_EXAMPLE = """\
# An iconic class: its name, then each cell's tags and prefix+stem+suffix.
# A box (or _) stands for the root, or for one part of it. Include the cell of the headword.
class sehen
  V;NFIN          □e□+en
  V;IND;PRS;3;SG  □ie□+t
  V;IND;PST;3;SG  □a□
  V.PTCP;PST      ge+□e□+en

# A hard zone: cells that have one stem in every class.
zone V;IND;PST;1;SG V;IND;PST;3;SG V;IND;PST;3;PL
"""


@dataclass(frozen=True)
class Knowledge:
    iconic_classes: dict[str, dict[str, Cut]] = field(default_factory=dict)
    hard_zones: tuple[tuple[str, ...], ...] = ()

    @property
    def tags(self) -> list[str]:
        return [tags for group in (*self.iconic_classes.values(), *self.hard_zones) for tags in group]

    @property
    def pattern_letters(self) -> str | None:
        """Letters that the iconic classes write in their stems, if there are any such classes."""
        return "".join(sorted(set("".join(self._templates)) - {SLOT})) if self.iconic_classes else None

    @property
    def root_shape(self) -> RootShape | None:
        """`syllable` if every iconic template can be read as onset, nucleus and coda, otherwise `letters`."""
        if not self.pattern_letters:
            return None
        syllabic = all(
            template == SLOT or (template.count(SLOT) == 2 and template[0] == template[-1] == SLOT)
            for template in self._templates
        )
        return "syllable" if syllabic else "letters"

    @property
    def _templates(self) -> list[str]:
        return [cell.stem for cells in self.iconic_classes.values() for cell in cells.values()]

    def written_as(self, cells: Cells) -> Self:
        """The same, with the features of each cell in the order that the data has them."""
        return replace(
            self,
            iconic_classes={
                name: {cells.resolve(tags): cell for tags, cell in table.items()}
                for name, table in self.iconic_classes.items()
            },
            hard_zones=tuple(tuple(map(cells.resolve, zone)) for zone in self.hard_zones),
        )


def parse_knowledge(lines: Iterable[str] | str, file: str = "") -> Knowledge:
    """Read the notation of `KNOWLEDGE_EXAMPLE`. A wrong line raises `InputError` with its number."""
    classes: dict[str, dict[str, Cut]] = {}
    class_lines: dict[str, int] = {}
    zones: list[tuple[str, ...]] = []
    current: dict[str, Cut] | None = None
    for number, line in enumerate(lines.split("\n") if isinstance(lines, str) else lines, 1):
        words = line.lstrip("\ufeff").split()
        if not words or words[0].startswith("#"):
            continue
        try:
            if words[0] == "class":
                name = _class_name(words[1:], classes)
                current = classes[name] = {}
                class_lines[name] = number
            elif words[0] == "zone":
                zones.append(_zone(words[1:], zones))
                current = None
            else:
                _add_cell(words, current)
        except InputError as error:
            raise InputError(error.problem, error.cure, file=file, line=number) from None
    for name, cells in classes.items():
        if not cells:
            raise InputError(
                f"The class {name!r} has no cells.", "List them below it.", file=file, line=class_lines[name]
            )
    return Knowledge(classes, tuple(zones))


def _class_name(words: list[str], taken: Iterable[str]) -> str:
    name = " ".join(words)
    if not name:
        raise InputError("The class has no name.", "Write one after 'class'.")
    if name in taken:
        raise InputError(f"There is already a class {name!r}.", "Give each class its own name.")
    return name


def _zone(cells: list[str], zones: list[tuple[str, ...]]) -> tuple[str, ...]:
    if not cells:
        raise InputError("The zone has no cells.", "List their tags after 'zone', with spaces between.")
    taken = Cells(tags for zone in zones for tags in zone)
    for tags in cells:
        if tags in taken:
            raise InputError(f"{tags} is already in another zone.", "Join the two zones, or take it out of one.")
    return tuple(cells)


def _add_cell(words: list[str], cells: dict[str, Cut] | None) -> None:
    if cells is None:
        raise InputError("This line belongs to no class.", "Start with 'class NAME' or 'zone TAGS TAGS'.")
    if len(words) != 2:
        raise InputError("A cell is its tags and its form.", "Write them with no spaces inside: V;PST ge+_+t.")
    tags, parts = words[0], words[1].replace("_", SLOT).split("+")
    if tags in cells:
        raise InputError(f"The class already has the cell {tags}.", "Keep one of the two lines.")
    stems = [index for index, part in enumerate(parts) if SLOT in part]
    if len(stems) != 1 or stems[0] > 1 or len(parts) - stems[0] > 2:
        raise InputError(
            f"{words[1]!r} is not prefix+stem+suffix.", f"Write the stem, and it alone, with {SLOT} or _ for the root."
        )
    (stem,) = stems
    cell = Cut("".join(parts[:stem]), parts[stem], "".join(parts[stem + 1 :]))
    if any(other.stem.count(SLOT) != cell.stem.count(SLOT) for other in cells.values()):
        raise InputError(
            f"{words[1]!r} has another number of boxes than the cells above.", "Give every cell the whole root."
        )
    cells[tags] = cell
