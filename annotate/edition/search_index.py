"""What an edition's search page looks through. `static/edition/edition.js` reads it."""

from collections import defaultdict
from typing import Any

from annotate.edition.entries import publishable_glosses
from annotate.edition.site import Site
from annotate.models import Token
from annotate.models.texts import WORD_STATES
from db.database import chunks
from lexicon.models import Entry

_PLACES_OF_A_FORM = 30
"""The rest are in the concordance of its entry."""
_ROWS_AT_ONCE = 5000


def search_index(site: Site) -> dict[str, Any]:
    """`entries` are `[headword, gloss, address]`. `forms` are `[form, count, entries by number, places]`."""
    entries = []
    for ids in chunks(list(site.entry_stems)):
        found = Entry.objects.defer("source").in_bulk(ids)
        glosses, _ = publishable_glosses(found.values())
        entries += [[str(found[pk]), glosses[pk], site.entry_address(pk)] for pk in ids]
    numbers = {pk: number for number, pk in enumerate(site.entry_stems)}
    linked: dict[int, list[int]] = defaultdict(list)
    for form, entry in (
        site.links.filter(token__document__project=site.project).values_list("token__form", "entry").distinct()
    ):
        linked[form] += [numbers[entry]] if entry in numbers else []
    places: dict[int, list[Any]] = defaultdict(list)
    for number, text in enumerate(site.texts.values()):
        words = Token.objects.filter(document=text.document, state__in=WORD_STATES).order_by("position")
        for form, position in words.values_list("form", "position").iterator(_ROWS_AT_ONCE):
            if len(places[form]) < _PLACES_OF_A_FORM:
                places[form].append([number, text.word_address(position or 0)])
    forms = site.project.forms.filter(word_count__gt=0).order_by("-word_count", "pk")
    return {
        "titles": [text.document.title for text in site.texts.values()],
        "replacements": site.project.dictionary.folding.to_json()["replacements"],
        "entries": entries,
        "forms": [
            [text, count, sorted(linked[pk]), places[pk]]
            for pk, text, count in forms.values_list("pk", "text", "word_count")
        ],
    }
