from typing import Any

from annotate.api.fields import ProjectRow, TokenIds, entry_field
from annotate.api.kind import Kind, action_kind
from annotate.expressions.linking import link_expression, unlink_expression
from annotate.expressions.models import Expression
from annotate.kinds.linking import LinkFields, NewEntry, requested_links
from annotate.linking import blind
from annotate.log.recorder import Recorder


@action_kind("link_expression")
class LinkExpression(Kind):
    """Link several words of a sentence together to one entry. Each keeps its own link."""

    tokens = TokenIds()
    entry = entry_field(required=False)
    new_entry = NewEntry(required=False, help_text="In place of `entry`: make this draft, and link to it.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        blind.refuse_held(data["tokens"])
        nothing_more = LinkFields().to_internal_value({}) | {"also": []}
        [entry], _ = requested_links(log, nothing_more | data, data["tokens"])
        link_expression(log, data["tokens"], entry)


@action_kind("unlink_expression")
class UnlinkExpression(Kind):
    """Remove one occurrence of an expression. Its words keep their own links."""

    expression = ProjectRow(Expression.objects.of)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        unlink_expression(log, data["expression"])
