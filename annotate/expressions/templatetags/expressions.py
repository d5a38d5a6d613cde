from typing import Any

from django import template
from django.core.paginator import Paginator

from annotate.expressions.concordance import expression_lines, expressions_of
from lexicon.models import Entry

register = template.Library()

_LINES_ON_A_PAGE = 50


@register.inclusion_tag("expressions/concordance.html", takes_context=True)
def expression_concordance(context: template.Context, entry: Entry) -> dict[str, Any]:
    project, request = context["project"], context["request"]
    page = Paginator(expressions_of([entry.pk]), _LINES_ON_A_PAGE).get_page(request.GET.get("expressions"))
    return {"project": project, "request": request, "page": page, "lines": expression_lines(project, list(page))}
