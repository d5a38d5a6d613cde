"""What every page's frame needs."""

from typing import Any, NamedTuple

from django.http import HttpRequest
from django.urls import reverse

from annotate.access import Need, standing_of


class Section(NamedTuple):
    label: str
    url_name: str
    need: Need


SECTIONS = [
    Section("Texts", "project", Need.PUBLIC),
    Section("Dictionary", "dictionary", Need.PUBLIC),
    Section("Review", "review", Need.ANNOTATOR),
    Section("Search", "search", Need.PUBLIC),
    Section("Morphology", "morphology", Need.READER),
    Section("Progress", "dashboard", Need.READER),
    Section("Models", "models", Need.READER),
    Section("Team", "team", Need.READER),
    Section("History", "history", Need.READER),
    Section("Files", "files", Need.READER),
    Section("Settings", "settings", Need.MANAGER),
]


def navigation(request: HttpRequest) -> dict[str, Any]:
    """`project`, its `sections`, and `may`: `{% if may.curator %}`."""
    project, standing = getattr(request, "project", None), standing_of(request)
    if project is None:
        return {}
    links = [(label, reverse(name, args=[project.slug])) for label, name, need in SECTIONS if standing >= need]
    current = max((url for _, url in links if request.path.startswith(url)), key=len, default="")
    return {
        "project": project,
        "sections": [{"label": label, "url": url, "is_current": url == current} for label, url in links],
        "may": {need.name.lower(): standing >= need for need in Need if need > Need.PUBLIC},
    }
