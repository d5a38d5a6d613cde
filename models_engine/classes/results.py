"""What a lexicon tells its callers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

Origin = Literal["corrected", "attested", "citation", "predicted"]


@dataclass(frozen=True, slots=True)
class ParadigmCell:
    """One form of one lemma."""

    tags: str
    form: str
    origin: Origin
    count: int = 0
    """Tokens of this cell in the data, under any spelling."""
    confidence: float | None = 1.0
    """The probability that a predicted form is right. None where there is no estimate, as with the paper's method."""
    variants: tuple[str, ...] = ()
    """The other attested spellings, commonest first."""


class ClassCell(NamedTuple):
    tags: str
    notation: str
    """`prefix+stem+suffix`, with a box for each part of the root: `ge+□e□+en`."""
    seen: bool
    """False for a cell that no member attests, which was filled by completion."""


@dataclass(frozen=True)
class InflectionalClass:
    name: str
    """The scholar's name for an iconic class, otherwise the spelling of the best-attested member."""
    part_of_speech: str
    suppletive: bool
    iconic: bool
    members: tuple[str, ...]
    _complete: Callable[[], tuple[ClassCell, ...]] = field(compare=False, repr=False)

    @cached_property
    def cells(self) -> tuple[ClassCell, ...]:
        """Filled in when first asked for: Greek has thousands of classes with hundreds of cells each."""
        return self._complete()
