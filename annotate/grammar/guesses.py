"""Only those guesses at a word's grammar are offered that fit its entry and the tagset."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from models_engine.common.parts_of_speech import contradicts
from models_engine.tagsets.tagset import Tagset

A = TypeVar("A", bound=Mapping[str, Any])


def fitting_analyses(tagset: Tagset, entry_pos: str, analyses: Iterable[A]) -> list[A]:
    """Each analysis has `pos` and `tags`. The rest keep their probability, so that what is lost shows as doubt."""
    fitting: dict[tuple[str, str], Any] = {}
    for analysis in analyses:
        pos, tags = tagset.up_to_date(analysis["pos"], analysis["tags"])
        if pos == entry_pos or not pos:
            pos = tagset.pos_for(entry_pos)
        if pos and not contradicts(pos, entry_pos) and not tagset.faults(pos, tags):
            fitting.setdefault((pos, tags), {**analysis, "pos": pos, "tags": tags})
    return list(fitting.values())
