"""What an import changes in an entry beside its content, as subjects of the log, so that it can be taken back."""

from collections.abc import Collection, Mapping
from typing import Any, TypedDict

from annotate.log.subjects import ColumnsSubject, Subject
from annotate.models import Project
from annotate.transfer.models import Imprint
from db.among import among
from db.bulk import update_rows
from db.database import insert_rows
from lexicon.models import Entry


class Provenance(TypedDict):
    source_id: str
    said: Any
    """As in `Imprint`; None for an entry that came from no file."""
    renumbered: int | None


class _Provenances(Subject[Provenance]):
    stored_as_given = True

    def read(self, ids: Collection[int]) -> dict[int, Provenance]:
        columns = ("pk", "source_id", "imprint__said", "imprint__renumbered")
        rows = Entry.objects.filter(among("pk", ids)).values_list(*columns)
        return {pk: Provenance(source_id=name, said=said, renumbered=action) for pk, name, said, action in rows}

    def write(self, project: Project, states: Mapping[int, Provenance]) -> None:
        update_rows(Entry, ["source_id"], [(state["source_id"], pk) for pk, state in states.items()])
        Imprint.objects.filter(among("entry", states)).delete()
        imprints = [(pk, state["said"], state["renumbered"]) for pk, state in states.items() if state["said"]]
        insert_rows(Imprint, ["entry", "said", "renumbered"], imprints)


PROVENANCES = _Provenances("provenance")
SOURCE_RECORDS = ColumnsSubject("source record", Entry, ["source"])
