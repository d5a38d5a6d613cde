"""Bring links up to date that were made, or put aside, before their entries were merged."""

from collections.abc import Sequence

from annotate.linking.states import Reading
from db.among import among
from lexicon.models import Sense
from lexicon.selectors import surviving_entries


def followed(links: Sequence[Reading]) -> list[Reading]:
    """Each link with the entry that its own has become, and with the same sense there, or else with none."""
    if not links:
        return []
    heirs = {pk: entry.pk for pk, entry in surviving_entries({link["entry"] for link in links}).items()}
    senses = {sense.pk: sense for sense in Sense.objects.filter(among("pk", {link["sense"] or 0 for link in links}))}
    # A merged entry keeps its senses, and its heir is given copies.
    copies = Sense.objects.filter(among("entry", (heir for pk, heir in heirs.items() if heir != pk)))
    by_meaning = {(sense.entry_id, sense.gloss, sense.definition): sense.pk for sense in copies.order_by("-position")}

    def follow(link: Reading) -> Reading:
        entry, sense = heirs.get(link["entry"], link["entry"]), senses.get(link["sense"] or 0)
        if sense is None or sense.entry_id != link["entry"]:
            return {**link, "entry": entry, "sense": None}
        same = sense.pk if sense.entry_id == entry else by_meaning.get((entry, sense.gloss, sense.definition))
        return {**link, "entry": entry, "sense": same}

    return list(map(follow, links))
