"""Many people at once on one project: annotators at a human pace, and writers that save as fast as they can."""

import math
import random
import statistics
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Event
from typing import Any, NamedTuple

from benchmarks.figures import median_and_95th, milliseconds
from benchmarks.scale_site import ANNOTATORS, Browser, Link, Site

PAGE = 300
SYNC_SECONDS, LONGEST_SYNC_SECONDS, PAUSE_FOR_EACH_SECOND = 2.5, 30, 30
SHARE_CORRECTED = 0.04
MOST_IN_A_BATCH = 50
TEAM_HEADER = [
    *("seconds", "saves", "errors", "save: median ms", "95th percentile"),
    *("decided to stored, median ms: first third", "last third", "page update: median ms", "95th percentile"),
]


def acceptable(words: Sequence[Any]) -> Iterator[Link]:
    for word in words:
        if word["state"] == "open" and word["suggestions"] and word["suggestions"][0]["entry"]:
            yield Link(word["id"], word["suggestions"][0]["entry"])


class Save(NamedTuple):
    decided: float
    request_ms: float
    waited_ms: float
    """Also counts the time in the outbox."""


class Annotator:
    """Decides once a second. As the reader does, it saves on one connection and asks for changes on another."""

    def __init__(self, site: Site, port: int, number: int, documents: Sequence[Any]) -> None:
        self._saving, self._reading = (Browser(port, site.facts["sessions"][number]) for _ in range(2))
        # The first release's reader sent no batches, and asked no less often of a slow server.
        self._is_considerate: bool = site.facts["has_batches"]
        self._most_at_once = MOST_IN_A_BATCH if self._is_considerate else 1
        # No two share a page, even where there are fewer texts than annotators.
        (turn, text), turns = divmod(number, len(documents)), math.ceil(ANNOTATORS / len(documents))
        self._document, self._offset = documents[text]["id"], documents[text]["tokens"] * turn // turns
        self._links: deque[Link] = deque()
        self._has_corrected = Event()
        self.saves: list[Save] = []
        self.updates: list[float] = []
        self.errors: list[str] = []
        self.read_ahead(PAGE // 2)

    def read_ahead(self, words: int) -> None:
        while len(self._links) < words:
            self._offset += PAGE
            if not (page := self._read()):
                raise RuntimeError("This annotator has come to the end of the text. Build the site anew.")
            self._links += acceptable(page)

    def decide(self, stop: Event) -> None:
        due = time.monotonic() + random.random()
        while not stop.wait(max(0.0, due - time.monotonic())):
            gathered = min(1 + int(time.monotonic() - due), self._most_at_once, len(self._links))
            links = [
                self._links.popleft()._replace(suggested=random.random() >= SHARE_CORRECTED) for _ in range(gathered)
            ]
            if (took := self._timed(partial(self._saving.link, *links))) is not None:
                self.saves += [Save(due + n, took, (time.monotonic() - due - n) * 1000) for n in range(gathered)]
            if not all(link.suggested for link in links):
                self._has_corrected.set()
            due += gathered or 1

    def keep_up_to_date(self, stop: Event) -> None:
        due = time.monotonic() + random.random() * SYNC_SECONDS
        while not stop.is_set():
            is_due = time.monotonic() >= due
            if is_due or self._has_corrected.wait(min(due - time.monotonic(), 1)):
                self._has_corrected.clear()
                if (took := self._timed(lambda: self._read(since=self._since))) is not None:
                    self.updates.append(took)
                if is_due:
                    pause = (took or 0) / 1000 * PAUSE_FOR_EACH_SECOND * self._is_considerate
                    due = time.monotonic() + min(max(pause, SYNC_SECONDS), LONGEST_SYNC_SECONDS)
            self._timed(lambda: self.read_ahead(PAGE // 8))

    def save_without_pause(self, count: int) -> None:
        for _ in range(count):
            self._saving.link(self._links.popleft())

    def _timed(self, request: Callable[[], object]) -> float | None:
        try:
            return milliseconds(request)
        except (OSError, RuntimeError) as error:
            self.errors.append(str(error))
            return None

    def _read(self, **query: int) -> Any:
        page = self._reading.tokens(self._document, self._offset, PAGE, **query)
        self._since: int = page["last_action"]
        return page["results"]


def gather_team(site: Site, ports: Sequence[int], size: int) -> list[Annotator]:
    """They are dealt out among the web servers."""
    documents = Browser(ports[0], site.facts["sessions"][0]).open_documents()
    return [Annotator(site, ports[number % len(ports)], number, documents) for number in range(size)]


def saves_a_second(writers: Sequence[Annotator], each: int) -> float:
    for writer in writers:
        writer.read_ahead(each)
    with ThreadPoolExecutor(len(writers)) as pool:
        took = milliseconds(lambda: list(pool.map(lambda writer: writer.save_without_pause(each), writers)))
    return len(writers) * each / took * 1000


def work_together(team: Sequence[Annotator], meanwhile: Callable[[], object]) -> list[str]:
    """A row under `TEAM_HEADER`."""
    stop = Event()
    for annotator in team:
        annotator.saves, annotator.updates, annotator.errors = [], [], []
    with ThreadPoolExecutor(2 * len(team)) as pool:
        working = [pool.submit(work, stop) for each in team for work in (each.decide, each.keep_up_to_date)]
        try:
            seconds = milliseconds(meanwhile) / 1000
        finally:
            stop.set()
        for each in working:
            each.result()
    saves = sorted(save for annotator in team for save in annotator.saves)
    errors = [error for annotator in team for error in annotator.errors]
    for error in errors[:5]:
        print(error)
    third = len(saves) // 3
    figures = [
        *(seconds, len(saves), len(errors), *median_and_95th(save.request_ms for save in saves)),
        *(statistics.median(save.waited_ms for save in part) for part in (saves[:third], saves[-third:])),
        *median_and_95th(update for annotator in team for update in annotator.updates),
    ]
    return [f"{figure:.0f}" for figure in figures]
