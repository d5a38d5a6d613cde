"""Headword on a made-up corpus, and on a tenth of it. docs/admin/scale.md has the method and the figures.

python -m benchmarks.scale build FOLDER [--words N] [--postgresql URL --redis URL]
python -m benchmarks.scale train|latency|team|imports FOLDER
"""

import argparse
import random
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from benchmarks.figures import median_and_95th, milliseconds, print_table
from benchmarks.scale_corpus import Language
from benchmarks.scale_site import ANNOTATORS, SLUG, Browser, Site

PROJECT = f"projects/{SLUG}"
PAGE = 300
WARM_UP_ROUNDS = 6
SYNC_SECONDS = 2.5
SHARE_CORRECTED = 0.04


def build(options: argparse.Namespace) -> None:
    linked = options.words // 12
    for name, share in (("tenth", 10), ("full", 1)):
        sizes = (options.words // share, linked // share, options.entries // share)
        # The two sites run side by side, and must not take each other's messages.
        redis = options.redis and f"{options.redis.rstrip('/')}/{share}"
        Site(options.folder / name).build(*sizes, options.postgresql, redis)
    rows = []
    for site in _sites(options):
        print(*(f"{site.facts[name]:,} {name}" for name in ("words", "linked", "entries", "forms")), sep=", ")
        for step, (seconds, cpu_seconds, megabytes) in site.facts["costs"].items():
            rows.append([step, f"{site.facts['words']:,}", f"{seconds:.1f}", f"{cpu_seconds:.1f}", f"{megabytes:.0f}"])
    print_table(["step", "words", "seconds", "CPU seconds", "peak MB"], sorted(rows, key=lambda row: row[0]))


def train(options: argparse.Namespace) -> None:
    rows = []
    for site in _sites(options):
        rows.append([f"{site.facts['linked']:,}", *(f"{figure:.0f}" for figure in site.run("retrain", SLUG))])
    print_table(["links", "seconds", "CPU seconds", "peak MB"], rows)


class Visitor:
    """Does the everyday things, each time with other words, and the same way at each size."""

    def __init__(self, site: Site, port: int) -> None:
        self.browser, self.random = Browser(port, site.facts["sessions"][0]), random.Random(1)
        self.documents = _open_documents(self.browser)
        self.entries = Language(1000).entries  # The commonest entries, which are the same at every size.
        self.words: list[Any] = []
        self.commonest = self.browser.get(f"{PROJECT}/entries/", q=self.entries[0].headword)["results"][0]["id"]

    def steps(self) -> dict[str, Callable[[], object]]:
        entry = self.random.choice(self.entries)
        return {
            "open a page": self._open_page,
            "save a link": self._save_link,
            "search the dictionary by headword": lambda: self.browser.get(
                f"{PROJECT}/entries/", q=entry.headword, limit=20
            ),
            "search the dictionary by gloss": lambda: self.browser.get(
                f"{PROJECT}/entries/", q=entry.gloss[:6], limit=20
            ),
            "search the corpus for a form": lambda: self.browser.page(
                f"/p/{SLUG}/search/", form=self.entries[self.random.randrange(40)].headword
            ),
            "open the concordance of a common entry": lambda: self._concordance(
                self.commonest + self.random.randrange(1, 40)
            ),
            "open the concordance of the commonest": lambda: self._concordance(self.commonest),
            "open the page of the commonest entry": lambda: self.browser.page(
                f"/p/{SLUG}/dictionary/{self.commonest}/"
            ),
        }

    def _open_page(self) -> None:
        document = self.random.choice(self.documents)
        offset = self.random.randrange(document["tokens"] - PAGE)
        self.browser.page(f"/p/{SLUG}/texts/{document['id']}/", at=offset)
        self.words = self.browser.get(f"documents/{document['id']}/tokens/", offset=offset, limit=PAGE)["results"]

    def _save_link(self) -> None:
        self.browser.link(*next(_acceptable(self.words)))

    def _concordance(self, entry: int) -> None:
        lines = self.browser.get(f"{PROJECT}/entries/{entry}/occurrences/", limit=50)["results"]
        assert lines, f"Entry {entry} does not occur."


def latency(options: argparse.Namespace) -> None:
    """One person, and no worker. The two sizes take turns, so that a change in the machine's speed falls on both."""
    times: dict[str, tuple[list[float], list[float]]] = {}
    with ExitStack() as servers:
        visitors = [Visitor(site, servers.enter_context(site.running("web"))) for site in _sites(options)]
        for _ in range(WARM_UP_ROUNDS + options.rounds):
            for size, visitor in enumerate(visitors):
                for name, step in visitor.steps().items():
                    times.setdefault(name, ([], []))[size].append(milliseconds(step))
    rows = []
    for name, samples in times.items():
        tenth, full = (statistics.median(each[WARM_UP_ROUNDS:]) for each in samples)
        rows.append([name, f"{tenth:.1f}", f"{full:.1f}", f"{full / tenth:.2f}"])
    print_table(["median", "ms at a tenth", "ms at full size", "ratio"], rows)


@dataclass
class Annotator:
    """Decides once a second. As the reader does, it asks what has changed every few seconds, and after a correction."""

    browser: Browser
    document: int
    offset: int
    saves: list[float] = field(default_factory=list)
    updates: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._turn_page()

    def work(self, stop: Event) -> None:
        self.saves, self.updates, self.errors = [], [], []
        due = time.monotonic() + random.random()
        update_due = due + random.random() * SYNC_SECONDS
        while not stop.wait(max(0.0, due - time.monotonic())):
            try:
                while not (link := next(self._links, None)):
                    self._turn_page()
                corrects = random.random() < SHARE_CORRECTED
                self.saves.append(milliseconds(partial(self.browser.link, *link, suggested=not corrects)))
                if (is_due := due >= update_due) or corrects:
                    update_due += SYNC_SECONDS * is_due
                    self.updates.append(milliseconds(lambda: self._read(since=self._since)))
            except (OSError, RuntimeError) as error:
                self.errors.append(str(error))
            due += 1

    def _turn_page(self) -> None:
        self.offset += PAGE
        self._links = _acceptable(self._read())

    def _read(self, **query: int) -> Any:
        page = self.browser.get(f"documents/{self.document}/tokens/", offset=self.offset, limit=PAGE, **query)
        self._since: int = page["last_action"]
        return page["results"]


def team(options: argparse.Namespace) -> None:
    """A team on `headword serve`: while the worker trains, and then while a text is imported."""
    site = Site(options.folder / "full")
    text = site.new_text(options.more_words)
    rows = []
    with site.running("serve") as port:
        watcher = Browser(port, site.facts["sessions"][0])
        documents = _open_documents(watcher)

        def training() -> None:
            deadline = time.monotonic() + options.seconds
            while time.monotonic() < deadline and watcher.get(f"{PROJECT}/")["training"] == "running":
                time.sleep(1)

        annotators = [
            # No two share a page, even where there are fewer texts than annotators.
            Annotator(Browser(port, session), documents[number % len(documents)]["id"], number * 2 * PAGE)
            for number, session in enumerate(site.facts["sessions"][: options.annotators])
        ]
        site.python(_START_TRAINING)
        while watcher.get(f"{PROJECT}/")["training"] != "running":
            time.sleep(0.2)
        rows.append(["a model trains", *_work_together(annotators, training)])
        rows.append(
            ["a text is imported too", *_work_together(annotators, lambda: site.run("import_corpus", SLUG, text))]
        )
    text.unlink()
    header = ["while", "seconds", "saves", "errors", "save: median ms", "95th percentile", "slowest"]
    print_table([*header, "page update: median ms", "95th percentile"], rows)


_START_TRAINING = """
from annotate.models import Project
from annotate.learning.schedule import schedule_retraining
schedule_retraining(Project.objects.get(), at_once=True)
"""


def _work_together(annotators: Sequence[Annotator], meanwhile: Callable[[], object]) -> list[str]:
    stop = Event()
    with ThreadPoolExecutor(len(annotators)) as pool:
        working = [pool.submit(annotator.work, stop) for annotator in annotators]
        try:
            seconds = milliseconds(meanwhile) / 1000
        finally:
            stop.set()
        for each in working:
            each.result()
    saves = sorted(save for annotator in annotators for save in annotator.saves)
    updates = sorted(update for annotator in annotators for update in annotator.updates)
    errors = [error for annotator in annotators for error in annotator.errors]
    for error in errors[:5]:
        print(error)
    figures = [seconds, len(saves), len(errors), *median_and_95th(saves), saves[-1], *median_and_95th(updates)]
    return [f"{figure:.0f}" for figure in figures]


def imports(options: argparse.Namespace) -> None:
    """More text, into the full corpus, with nothing else running. The time includes the command's start."""
    site = Site(options.folder / "full")
    text = site.new_text(options.more_words)
    cost = site.run("import_corpus", SLUG, text)
    text.unlink()
    figures = [options.more_words, options.more_words / cost.seconds, cost.megabytes]
    print_table(["words added", "words a second", "peak MB"], [[f"{figure:,.0f}" for figure in figures]])


def _sites(options: argparse.Namespace) -> list[Site]:
    return [Site(options.folder / name) for name in ("tenth", "full")]


def _open_documents(browser: Browser) -> list[Any]:
    documents = browser.get(f"{PROJECT}/documents/", limit=1000)["results"]
    return [document for document in documents if document["open"] > 15_000]


def _acceptable(words: Sequence[Any]) -> Iterator[tuple[int, int]]:
    for word in words:
        if word["state"] == "open" and word["suggestions"] and word["suggestions"][0]["entry"]:
            yield word["id"], word["suggestions"][0]["entry"]


def main() -> None:
    steps = {step.__name__: step for step in (build, train, latency, team, imports)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("step", choices=steps)
    parser.add_argument("folder", type=Path, help="where the two installations are kept")
    parser.add_argument("--words", type=int, default=6_000_000, help="build: a twelfth of them are linked")
    parser.add_argument("--entries", type=int, default=100_000, help="build: the size of the dictionary")
    parser.add_argument(
        "--postgresql", default="", metavar="URL", help="build: replaces the databases headword_scale_*"
    )
    parser.add_argument("--redis", default="", metavar="URL", help="build: uses the database numbers 1 and 10")
    parser.add_argument("--rounds", type=int, default=40, help="latency: how often each step is timed")
    parser.add_argument("--annotators", type=int, default=ANNOTATORS, help=f"team: at most {ANNOTATORS}")
    parser.add_argument("--seconds", type=int, default=45, help="team: the longest time to work during training")
    parser.add_argument("--more-words", type=int, default=200_000, help="team and imports: the size of the new text")
    options = parser.parse_args()
    steps[options.step](options)


if __name__ == "__main__":
    main()
