from typing import Any

from django import template

from formats.languages import LANGUAGES

register = template.Library()


@register.inclusion_tag("transfer/proposal.html")
def spelling_proposal() -> dict[str, Any]:
    """What is usual in the language that the page's form names, offered by `proposal.js`."""
    known = [{**language._asdict(), "codes": language.codes.split()} for language in LANGUAGES]
    return {"languages": known}


@register.filter
def has_doubts(file: dict[str, Any] | None) -> bool:
    """Whether a previewed file was cut into words on a guess."""
    return any(not question["is_sure"] for question in (file or {}).get("questions", ()))
