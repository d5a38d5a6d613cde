from django import template

from annotate.grammar.stored import tagset_of
from annotate.models import Project

register = template.Library()


@register.simple_tag(takes_context=True)
def grammar_label(context: template.Context, project: Project, pos: str, tags: str) -> str:
    """Tags as a grammar prints them: "nom. sg. fem."."""
    if not tags:
        return ""
    if "tagset" not in context.render_context:
        context.render_context["tagset"] = tagset_of(project)
    return str(context.render_context["tagset"].label(pos, tags))
