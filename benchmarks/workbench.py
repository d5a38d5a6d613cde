"""The application on a real corpus: its pages, its keys, bulk changes, and the accuracy of what it suggests.

python -m benchmarks.workbench FOLDER

FOLDER holds dictionary.tsv, train.conllu and test.conllu, with Entry= on each word; they may be gzipped. It needs the
test extra and Chromium. DATABASE_URL may name an empty database. docs/scholar/review.md has the method and the figures.
"""

import argparse
import os
import random
import shutil
import tempfile
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from playwright.sync_api import BrowserContext, sync_playwright

import formats
from benchmarks import workbench_keys as keys
from benchmarks.figures import median_and_95th, milliseconds, print_table
from benchmarks.scale_site import Browser, Site
from benchmarks.workbench_pages import crawl, time_pages
from formats.records import SentenceRecord

SLUG = "bench"
PAGES, PROJECT = f"/p/{SLUG}/", f"projects/{SLUG}/"
BULK = 5000

_PREPARE = """
from django.contrib.auth.models import User
from django.test import Client
from annotate.models import Project
for name in ("second", "first"):
    user = User.objects.create_superuser(name)
    Project.objects.get().memberships.create(user=user, role="manager")
(client := Client()).force_login(user)
print(client.cookies["sessionid"].value)
"""


def build(site: Site, data: Path) -> None:
    """Train as gold, and test as bare text."""
    site.folder.mkdir(parents=True, exist_ok=True)
    site.facts["services"] = {}
    site.run("migrate")
    site.run("import_dictionary", SLUG, _file(data, "dictionary"))
    site.run("import_corpus", SLUG, _file(data, "train"))
    site.run("import_corpus", SLUG, _file(data, "test"), "--links", "ignore")
    site.run("retrain", SLUG)
    with ThreadPoolExecutor() as pool:
        list(pool.map(site.finish_jobs, ("linker", "morphology")))


def _file(folder: Path, name: str) -> Path:
    return next(folder.glob(f"{name}.*"))


class Bench:
    def __init__(self, port: int, session: str, context: BrowserContext) -> None:
        self.browser, self.context = Browser(port, session), context
        cookies = {"sessionid": session, "csrftoken": "x" * 32}
        url = f"http://127.0.0.1:{port}"
        context.add_cookies([{"name": name, "value": value, "url": url} for name, value in cookies.items()])
        self.gold, self.test = self.browser.get(f"{PROJECT}documents/")["results"]
        tokens = (
            self.browser.get(f"documents/{self.test['id']}/tokens/", offset=offset, limit=300)["results"]
            for offset in range(0, self.test["tokens"], 300)
        )
        self.tokens = [token for page in tokens for token in page]

    def post(self, route: str, **body: Any) -> Any:
        response = self.context.request.post(f"/api/v1/{route}", **body, headers={"X-CSRFToken": "x" * 32}, timeout=0)
        if not response.ok:
            raise RuntimeError(f"POST {route}: {response.status} {response.text()[:200]}")
        return response.json()

    def act(self, kind: str, **fields: Any) -> Any:
        return self.post(f"{PROJECT}actions/", data={"kind": kind, **fields})

    def accuracy(self, test: Path) -> None:
        sentences = (record for record in formats.read_corpus(test) if isinstance(record, SentenceRecord))
        pairs = zip((token for sentence in sentences for token in sentence.tokens), self.tokens, strict=True)
        hits = [
            bool(token["suggestions"]) and token["suggestions"][0]["source_id"] == right.links[0].entry
            for right, token in pairs
            if right.links
        ]
        print(f"Right at first, over HTTP: {sum(hits):,} of {len(hits):,} words, {sum(hits) / len(hits):.2%}.")

    def bulk_changes(self, rounds: int) -> dict[str, list[float]]:
        words = [token for token in self.tokens if token["state"] == "open"]
        entry = next(each["entry"] for token in words for each in token["suggestions"] if each["entry"])
        times: dict[str, list[float]] = {}

        def do_and_undo(deed: str, kind: str, **fields: Any) -> None:
            done: dict[str, Any] = {}
            doing = milliseconds(lambda: done.update(self.act(kind, **fields)))
            name = deed.format(done["words"])
            times.setdefault(name, []).append(doing)
            times.setdefault(f"undo: {name}", []).append(milliseconds(lambda: self.post(f"actions/{done['id']}/undo/")))

        for seed in range(rounds):
            chosen = random.Random(seed).sample(words, min(BULK, len(words)))
            do_and_undo("link {:,} words", "link", tokens=[token["id"] for token in chosen], entry=entry)
        do_and_undo("accept {:,} sure words", "accept_sure", threshold=0.99)
        return times

    def keys(self, rounds: int) -> dict[str, list[float]]:
        page, first = self.context.new_page(), self.browser.get(f"{PROJECT}review/forms/", limit=1)["results"][0]
        # The reader starts near the end of a page, so that turning it is among the keys.
        reader = keys.time_keys(
            page, f"{PAGES}texts/{self.test['id']}/?at=220", keys.READER, ["Enter", "1", "Enter", "u"] * rounds
        )
        by_form = keys.time_keys(
            page, f"{PAGES}review/forms/{first['id']}/", keys.BY_FORM, ["Enter", "u", "Enter", "Space", "1"] * rounds
        )
        page.close()
        return {
            f"{tool}: {key}": times
            for tool, by_key in (("reader", reader), ("review by form", by_form))
            for key, times in by_key.items()
        }

    def pages(self, data: Path, rounds: int) -> dict[str, list[float]]:
        dictionary = _file(data, "dictionary")
        file = {"name": dictionary.name, "mimeType": "text/plain", "buffer": dictionary.read_bytes()}
        upload = self.post(f"{PROJECT}uploads/", multipart={"files": file})["id"]
        references = list(dict.fromkeys(token["reference"] for token in self.tokens))
        passage = {"document": self.test["id"], "first": references[-30], "last": references[-1]}
        assignment = self.act("assign", **passage, people=["first", "second"], blind=True)["result"]["assignment"]
        self.act("skip", tokens=[token["id"] for token in self.tokens[-100:] if token["state"] == "open"])
        self.act("end_assignment", assignment=assignment)
        while self.browser.get(f"{PROJECT}uploads/{upload}/")["stage"] == "reading":
            time.sleep(0.2)
        pages = crawl(self.browser, ["/", f"{PAGES}files/uploads/{upload}/", f"{PAGES}team/assignments/{assignment}/"])
        return time_pages(self.browser, pages | self._hard_cases(), rounds)

    def _hard_cases(self) -> dict[str, list[str]]:
        def searches(queries: Sequence[Mapping[str, object]]) -> list[str]:
            return [f"{PAGES}search/?{urlencode(query)}" for query in queries]

        words = [token for token in self.tokens if token["suggestions"]]
        forms = [form for form, _ in Counter(token["form"] for token in words).most_common(10)]
        guesses = [token["suggestions"][0] for token in words]
        entries = [entry for entry, _ in Counter(guess["entry"] for guess in guesses).most_common(10) if entry]
        tags = sorted({guess["tags"].split("|")[-1] for guess in guesses} - {""}) or ["noun"]
        return {
            "the ten commonest entries": [f"{PAGES}dictionary/{entry}/" for entry in entries],
            "search: the ten commonest forms": searches([{"form": form} for form in forms]),
            "search: wildcards": searches(
                [{name: f"*{form[-1]}"} for form in forms for name in ("form", "headword", "root")]
            ),
            "search: tags": searches([{"tag": tag} for tag in tags]),
            "search: states and people": searches(
                [*({"state": state} for state in ("open", "linked", "unseen", "flagged")), {"annotator": "first"}]
            ),
        }


def report(title: str, times: Mapping[str, Sequence[float]], target: int) -> None:
    rows = []
    for name, samples in times.items():
        median, high = median_and_95th(samples)
        rows.append([name, str(len(samples)), f"{median:.0f}", f"{high:.0f}", f"{max(samples):.0f}"])
    print(f"\n{title} (target: {target} ms)\n")
    print_table(["", "times", "median ms", "95th percentile", "slowest"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rounds", type=int, default=24, help="how often each page is timed")
    options = parser.parse_args()
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with tempfile.TemporaryDirectory() as folder:
        build(site := Site(Path(folder)), options.folder)
        session = site.python(_PREPARE).strip()
        with site.running("serve") as port, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
            context = browser.new_context(base_url=f"http://127.0.0.1:{port}", viewport={"width": 1360, "height": 850})
            bench = Bench(port, session, context)
            print(
                f"{bench.gold['linked']:,} gold links and {bench.test['open']:,} open words, on {os.cpu_count()} cores."
            )
            bench.accuracy(_file(options.folder, "test"))
            report("Bulk changes; the target is for linking", bench.bulk_changes(max(1, options.rounds // 8)), 1000)
            report("From a key to its effect", bench.keys(max(1, options.rounds * 5 // 8)), 50)
            report("Pages", bench.pages(options.folder, options.rounds), 300)


if __name__ == "__main__":
    main()
