from django import template
from django.utils.html import json_script

from annotate.grammar.records import records_of
from annotate.grammar.stored import tagset_of
from annotate.models import Project

register = template.Library()


@register.simple_tag
def grammar_data(project: Project) -> str:
    """What `static/grammar/project.js` reads."""
    tagset = tagset_of(project).content if project.records_grammar else None
    return json_script({"records": records_of(project), "tagset": tagset}, "grammar-data")


@register.simple_tag(takes_context=True)
def grammar_label(context: template.Context, project: Project, pos: str, tags: str) -> str:
    """Tags as a grammar prints them: "nom. sg. fem."."""
    if not tags:
        return ""
    if "tagset" not in context.render_context:
        context.render_context["tagset"] = tagset_of(project)
    return str(context.render_context["tagset"].label(pos, tags))
