"""How many of the forms that a project's paradigms show are right. docs/scholar/paradigms.md gives the figures.

python -m benchmarks.paradigms TRAIN TEST [--dictionary D] [--links 2000 20000] [--home FOLDER]

The project has all of TRAIN as text, and its first links. It is asked for the cells that TEST attests and it does not.
"""

import argparse
import gzip
import os
import random
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import fmean
from typing import Any

import django
from django.core.management import call_command

from benchmarks.figures import print_table

_ENTRIES_ASKED = 400
_UNLINKED_COLUMNS = "\t_" * 8 + "\n"


def with_first_links(corpus: Path, links: int, folder: Path) -> Path:
    path = folder / f"first-{links}.conllu"
    opener = gzip.open if corpus.suffix == ".gz" else open
    with opener(corpus, "rt", encoding="utf-8") as lines, path.open("w", encoding="utf-8") as output:
        for line in lines:
            links -= line[:1].isdigit()
            is_beyond = links < 0 and line[:1].isdigit()
            output.write("\t".join(line.split("\t")[:2]) + _UNLINKED_COLUMNS if is_beyond else line)
    return path


def new_project(slug: str, corpus: Path, dictionary: Path | None) -> Any:
    from annotate.projects import create_project

    project = create_project(slug)
    if dictionary:
        call_command("import_dictionary", slug, str(dictionary))
    call_command("import_corpus", slug, str(corpus))
    return project


def attested_forms(project: Any) -> dict[tuple[str, str], dict[str, set[str]]]:
    """By headword and part of speech, the forms of each cell."""
    from annotate.morphology.evidence import gather
    from models_engine.classes.tables import spelling_of

    evidence, forms = gather(project), defaultdict(lambda: defaultdict(set))
    for lemma, form, tags in evidence.rows:
        forms[spelling_of(lemma), evidence.parts_of_speech[lemma]][tags].add(form)
    return forms


def measure(project: Any, answers: dict[tuple[str, str], dict[str, set[str]]]) -> list[str]:
    from annotate.morphology import lessons
    from annotate.morphology.models import Topic
    from annotate.morphology.paradigms import Inflections
    from jobs.models import Job
    from jobs.runner import run_next

    started = time.process_time()
    Job.objects.filter(state="waiting").delete()
    lessons.schedule(project, Topic.INFLECTION, at_once=True)
    run_next(["morphology"])
    training, inflections = time.process_time() - started, Inflections(project)
    entries = [entry for entry in project.dictionary.entries.order_by("pk") if (entry.headword, entry.pos) in answers]
    asked = random.Random(0).sample(entries, min(len(entries), _ENTRIES_ASKED))
    started, trials, predictions, new_cells = time.process_time(), [], [], 0
    for entry in asked:
        cells, right = inflections.paradigm(entry), answers[entry.headword, entry.pos]
        predicted = [cell for cell in cells if cell["origin"] == "predicted"]
        predictions += predicted
        trials += [(cell, cell["form"] in right[cell["tags"]]) for cell in predicted if cell["tags"] in right]
        new_cells += len(right.keys() - {cell["tags"] for cell in cells if cell["origin"] != "predicted"})
    shown = [is_right for cell, is_right in trials if not cell["doubtful"]]
    return [
        f"{fmean(shown):.1%} of {len(shown)}",
        f"{len(shown) / new_cells:.0%}",
        f"{fmean(not cell['doubtful'] for cell in predictions):.0%}",
        f"{fmean(is_right for _, is_right in trials):.1%}",
        f"{fmean(cell['p'] for cell, _ in trials):.1%}",
        f"{training:.0f} s",
        f"{(time.process_time() - started) / len(asked) * 1000:.0f} ms",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("train", type=Path)
    parser.add_argument("test", type=Path)
    parser.add_argument("--dictionary", type=Path)
    parser.add_argument("--links", type=int, nargs="+", default=[2000, 20000])
    parser.add_argument("--home", type=Path, help="a new data folder, kept so that its pages can be looked at")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {"HEADWORD_HOME": str(options.home or folder), "DJANGO_SETTINGS_MODULE": "headword.settings"}
        django.setup()
        call_command("migrate", verbosity=0)
        answers, rows = attested_forms(new_project("test", options.test, options.dictionary)), []
        for links in options.links:
            corpus = with_first_links(options.train, links, Path(folder))
            rows.append([f"{links:,}", *measure(new_project(f"links-{links}", corpus, options.dictionary), answers)])
    headings = ["links", "shown and right", "new cells shown", "all predictions shown", "all right", "mean p"]
    print_table([*headings, "training", "a paradigm"], rows)


if __name__ == "__main__":
    main()
