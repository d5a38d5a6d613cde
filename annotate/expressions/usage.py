"""Which expressions an entry has. One whose entry has been merged into another counts as the heir's."""

from collections.abc import Collection

from django.db.models import QuerySet

from annotate.expressions.models import Expression
from lexicon.models import Entry
from lexicon.selectors import surviving_entries


def expressions_of(entries: Collection[int] | QuerySet[Entry]) -> QuerySet[Expression]:
    """Text by text, in the order in which they were made."""
    ids = heirs = set(entries.values_list("pk", flat=True) if isinstance(entries, QuerySet) else entries)
    while heirs := set(Entry.objects.filter(merged_into__in=heirs).values_list("pk", flat=True)) - ids:
        ids = ids | heirs
    return Expression.objects.filter(entry__in=ids, document__ready=True).order_by("document", "pk")


def entries_in_expressions(entries: Collection[int]) -> set[int]:
    used = set(expressions_of(entries).values_list("entry", flat=True)) if entries else set()
    return {heir.pk for heir in surviving_entries(used).values()} & set(entries) if used else set()
