"""The charts of the dashboard and of the models page."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from django.utils.dateformat import format as format_date

from annotate.progress.dashboard import Period, Progress
from annotate.templatetags.figures import percent
from annotate.views.charts import Axis, Bar, Point, Series, bar_chart, count_axis, log_axis, percent_axis, plot
from models_engine.evaluation import CLASSES

Chart = dict[str, Any]

_TICKS = 5
_TICK_FORMATS = {"hour": "D H:i", "day": "j M", "week": "j M Y", "month": "M Y"}
_PERIOD_FORMATS = _TICK_FORMATS | {"hour": "j M Y, H:i", "day": "j M Y"}
_CURVES = {"all": "All words", "known": "Forms seen in training", "unknown": "New forms"}


def acceptance_chart(progress: Progress) -> Chart | None:
    points = [
        _at(progress, period, period["accepted"] / period["offered"], _share(period["accepted"], period["offered"]))
        for period in progress["periods"]
        if period["offered"] > 0
    ]
    if not points:
        return None
    shares = percent_axis("Accepted", min(point.y for point in points))
    return plot("The share of first suggestions accepted", _time_axis(progress), shares, [Series("Accepted", points)])


def work_chart(progress: Progress) -> Chart | None:
    periods, series = progress["periods"], []
    for name, counts in (
        ("Decided by people", [period["words"] for period in periods]),
        ("Accepted unseen", [period["unseen"] for period in periods]),
    ):
        if any(counts):
            sums = zip(periods, accumulate(counts), strict=True)
            series.append(Series(name, [_at(progress, period, total, f"{total:,}") for period, total in sums]))
    if not series:
        return None
    words = count_axis("Words so far", max(point.y for _, points in series for point in points))
    return plot("Words decided so far", _time_axis(progress), words, series)


def _at(progress: Progress, period: Period, value: float, shown: str) -> Point:
    return Point(
        period["start"].timestamp(), value, format_date(period["start"], _PERIOD_FORMATS[progress["unit"]]), shown
    )


def _time_axis(progress: Progress) -> Axis:
    starts = [period["start"] for period in progress["periods"]]
    ticks, gap = [starts[0]], (starts[-1] - starts[0]) / _TICKS
    for start in starts[1:]:
        if start == starts[-1] or min(start - ticks[-1], starts[-1] - start) >= gap:
            ticks.append(start)
    labels = [(tick.timestamp(), format_date(tick, _TICK_FORMATS[progress["unit"]])) for tick in ticks]
    return Axis(progress["unit"].capitalize(), labels)


def learning_curve(curve: Sequence[dict[str, Any]]) -> Chart | None:
    reports = {report["all"]["total"]: report for report in curve}
    if not reports:
        return None
    series = [
        Series(
            name,
            [
                Point(links, figure["accuracy"], f"{links:,}", _share(figure["right"], figure["total"]))
                for links, report in reports.items()
                if (figure := report[part])["total"]
            ],
        )
        for part, name in _CURVES.items()
    ]
    accuracy = percent_axis("Right", min(point.y for _, points in series for point in points))
    return plot(
        "Held-out accuracy by the number of links", log_axis("Links", min(reports), max(reports)), accuracy, series
    )


def calibration_chart(report: dict[str, Any]) -> Chart:
    points = [
        Point(each["p"], each["accuracy"], percent(each["p"]), _share(each["right"], each["total"]))
        for each in report["calibration"]
    ]
    axes = percent_axis("Probability given to the first suggestion"), percent_axis("Right")
    return plot(
        "How often a suggestion is right, by its probability", *axes, [Series("Held-out links", points)], diagonal=True
    )


def class_chart(report: dict[str, Any]) -> Chart:
    bars = [
        Bar(f"{name}: {meaning}", figure["accuracy"] or 0, percent(figure["accuracy"]), f"of {figure['total']:,}")
        for name, meaning in CLASSES.items()
        for figure in [report["classes"][name]]
    ]
    return bar_chart("Held-out accuracy in the six classes of word", bars, full=1)


def _share(part: int, whole: int) -> str:
    return f"{percent(part / whole)} of {whole:,}"
