"""Headword on a made-up corpus, and on a tenth of it. docs/admin/scale.md has the method and the figures.

python -m benchmarks.scale build FOLDER [--words N] [--postgresql URL --redis URL] [--beside CHECKOUT]
python -m benchmarks.scale train|latency|saves|team|imports FOLDER [--sites NAME ...]
"""

import argparse
import random
import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import cycle
from pathlib import Path
from typing import Any

from benchmarks.figures import milliseconds, print_table
from benchmarks.scale_corpus import Language
from benchmarks.scale_site import ANNOTATORS, SLUG, Browser, Site
from benchmarks.scale_team import PAGE, TEAM_HEADER, acceptable, gather_team, saves_a_second, work_together

PROJECT = f"projects/{SLUG}"
SITES = TENTH, FULL, OTHER = "tenth", "full", "other"
WARM_UP_ROUNDS, TEXTS_READ = 6, 4
WRITERS, TURNS_OF_WRITERS, SAVES_IN_A_TURN = 8, 7, 40

# By the name that it had in the first release, which every checkout knows.
_START_TRAINING = """
from annotate.models import Project
from annotate.schedule import schedule_retraining
schedule_retraining(Project.objects.get(), at_once=True)
"""


def build(options: argparse.Namespace) -> None:
    for name in options.sites or (SITES if options.beside else (TENTH, FULL)):
        sizes = (size // (10 if name == TENTH else 1) for size in (options.words, options.words // 12, options.entries))
        # The sites run side by side, and must not take each other's messages.
        redis = options.redis and f"{options.redis.rstrip('/')}/{SITES.index(name) + 1}"
        Site(options.folder / name).build(*sizes, options.postgresql, redis, options.beside if name == OTHER else None)
    rows = []
    for site in _sites(options):
        print(*(f"{site.facts[name]:,} {name}" for name in ("words", "linked", "entries", "forms")), sep=", ")
        for step, (seconds, cpu_seconds, megabytes) in site.facts["costs"].items():
            rows.append([step, site.folder.name, f"{seconds:.1f}", f"{cpu_seconds:.1f}", f"{megabytes:.0f}"])
    print_table(["step", "site", "seconds", "CPU seconds", "peak MB"], sorted(rows, key=lambda row: row[0]))


def train(options: argparse.Namespace) -> None:
    rows = []
    for site in _sites(options):
        rows.append([site.folder.name, *(f"{figure:.0f}" for figure in site.run("retrain", SLUG))])
    print_table(["site", "seconds", "CPU seconds", "peak MB"], rows)


class Visitor:
    """Does the everyday things, each time with other words, and the same way at each size."""

    def __init__(self, site: Site, port: int) -> None:
        self.browser, self.random = Browser(port, site.facts["sessions"][0]), random.Random(1)
        self.documents = cycle(self.browser.open_documents()[-TEXTS_READ:])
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
        document = next(self.documents)
        offset = self.random.randrange(document["tokens"] - PAGE)
        self.browser.page(f"/p/{SLUG}/texts/{document['id']}/", at=offset)
        self.words = self.browser.tokens(document["id"], offset, PAGE)["results"]

    def _save_link(self) -> None:
        self.browser.link(next(acceptable(self.words)))

    def _concordance(self, entry: int) -> None:
        lines = self.browser.get(f"{PROJECT}/entries/{entry}/occurrences/", limit=50)["results"]
        assert lines, f"Entry {entry} does not occur."


def latency(options: argparse.Namespace) -> None:
    """One person, and no worker. The sites take turns, so that a change in the machine's speed falls on all."""
    times: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    with ExitStack() as servers:
        visitors = {s.folder.name: Visitor(s, servers.enter_context(s.running("web"))) for s in _sites(options)}
        for _ in range(WARM_UP_ROUNDS + options.rounds):
            for site, visitor in visitors.items():
                for name, step in visitor.steps().items():
                    times[name][site].append(milliseconds(step))
    rows = [
        [name, *(f"{statistics.median(each[WARM_UP_ROUNDS:]):.1f}" for each in by_site.values())]
        for name, by_site in times.items()
    ]
    firsts = (statistics.median(each[:TEXTS_READ]) for each in times["open a page"].values())
    print_table(["median ms", *visitors], [["open a text first", *(f"{first:.1f}" for first in firsts)], *rows])


def saves(options: argparse.Namespace) -> None:
    """Single saves from writers that never pause, with no worker. Again the sites take turns."""
    rates = defaultdict(list)
    with ExitStack() as servers:
        sites = _sites(options, FULL, OTHER)
        teams = {s.folder.name: gather_team(s, [servers.enter_context(s.running("web"))], WRITERS) for s in sites}
        for _ in range(TURNS_OF_WRITERS):
            for site, writers in teams.items():
                rates[site].append(saves_a_second(writers, SAVES_IN_A_TURN))
    print_table(["site", "saves a second"], [[site, f"{statistics.median(each):.0f}"] for site, each in rates.items()])


def team(options: argparse.Namespace) -> None:
    """A team at work: while the worker trains, and then while a text is imported."""
    rows = [row for site in _sites(options, FULL, OTHER) for row in _team_on(site, options)]
    print_table(["site", "while", *TEAM_HEADER], rows)


def _team_on(site: Site, options: argparse.Namespace) -> Iterator[list[str]]:
    with _serving(site, options.servers) as ports:
        watcher = Browser(ports[0], site.facts["sessions"][0])

        def training() -> None:
            deadline = time.monotonic() + options.seconds
            while time.monotonic() < deadline and watcher.get(f"{PROJECT}/")["training"] == "running":
                time.sleep(1)

        annotators = gather_team(site, ports, options.annotators)
        site.python(_START_TRAINING)
        while watcher.get(f"{PROJECT}/")["training"] != "running":
            time.sleep(0.2)
        yield [site.folder.name, "a model trains", *work_together(annotators, training)]
        if options.more_words:
            text = site.new_text(options.more_words)
            figures = work_together(annotators, lambda: site.run("import_corpus", SLUG, text))
            text.unlink()
            yield [site.folder.name, "a text is imported too", *figures]


@contextmanager
def _serving(site: Site, servers: int) -> Iterator[list[int]]:
    with ExitStack() as processes:
        if not servers:
            yield [processes.enter_context(site.running("serve"))]
            return
        for queue in ("imports", "linker", "morphology"):
            processes.enter_context(site.working(queue))
        yield [processes.enter_context(site.running("web", "--processes", "1")) for _ in range(servers)]


def imports(options: argparse.Namespace) -> None:
    """More text, into the full corpus, with nothing else running. The time includes the command's start."""
    site = Site(options.folder / FULL)
    text = site.new_text(options.more_words)
    cost = site.run("import_corpus", SLUG, text)
    text.unlink()
    figures = [options.more_words, options.more_words / cost.seconds, cost.megabytes]
    print_table(["words added", "words a second", "peak MB"], [[f"{figure:,.0f}" for figure in figures]])


def _sites(options: argparse.Namespace, *usual: str) -> list[Site]:
    sites = (Site(options.folder / name) for name in options.sites or usual or SITES)
    return [site for site in sites if site.facts]


def main() -> None:
    steps = {step.__name__: step for step in (build, train, latency, saves, team, imports)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("step", choices=steps)
    parser.add_argument("folder", type=Path, help="where the installations are kept")
    parser.add_argument("--sites", nargs="+", choices=SITES, help="only these")
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="build: the code of the site `other`")
    parser.add_argument("--words", type=int, default=6_000_000, help="build: a twelfth of them are linked")
    parser.add_argument("--entries", type=int, default=100_000, help="build: the size of the dictionary")
    parser.add_argument(
        "--postgresql", default="", metavar="URL", help="build: replaces the databases headword_scale_*"
    )
    parser.add_argument("--redis", default="", metavar="URL", help="build: uses the database numbers 1 to 3")
    parser.add_argument("--rounds", type=int, default=40, help="latency: how often each step is timed")
    parser.add_argument("--annotators", type=int, default=25, help=f"team: at most {ANNOTATORS}")
    parser.add_argument(
        "--servers", type=int, default=0, help="team: so many of `web`, with workers apart, for `serve`"
    )
    parser.add_argument("--seconds", type=int, default=45, help="team: the longest time to work during training")
    parser.add_argument("--more-words", type=int, default=200_000, help="team and imports: the size of the new text")
    options = parser.parse_args()
    steps[options.step](options)


if __name__ == "__main__":
    main()
