"""A project's models and their held-out figures."""

from datetime import datetime
from typing import Any, TypedDict

from annotate.learning.current_model import current_version
from annotate.models import Project

ENOUGH_LINKS = 200
"""With fewer, an accuracy near 90% is uncertain by over four points either way."""


class VersionView(TypedDict):
    number: int
    created: datetime
    links: int
    seconds: float
    adopted: bool
    """False if it was clearly worse than the one before, on the same held-out links."""
    in_use: bool
    report: dict[str, Any]
    """As `headword evaluate` gives it, with `thresholds` and `gate`. Empty while there are too few links.

    `withheld` has the same figures apart for the links guessed without their `document`, `stretch` or `passage`.
    """


def version_views(project: Project) -> list[VersionView]:
    """The newest first. Training keeps their number small."""
    current = current_version(project)
    return [
        VersionView(
            number=version.number,
            created=version.created,
            links=version.links,
            seconds=version.seconds,
            adopted=version.adopted,
            in_use=version == current,
            report=version.report,
        )
        for version in project.model_versions.order_by("-number")
    ]


def on_new_and_known_texts(report: dict[str, Any]) -> tuple[dict[str, Any] | None, dict[str, Any] | None]:
    """The two parts of a report, where it has them. The first release withheld only passages."""
    withheld = report.get("withheld", {"passage": report or None})
    unseen = [withheld[kind] | {"withheld": kind} for kind in ("document", "stretch") if kind in withheld]
    new_text = max(unseen, key=lambda figures: min(figures["all"]["total"], ENOUGH_LINKS), default=None)
    return new_text, withheld.get("passage")
