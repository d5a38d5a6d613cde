"""Have a release write what later ones must open: a data folder, a backup and a model file of each kind.

    git worktree add ../released COMMIT
    python -m tests.promises.record ../released tests/promises/released/COMMIT

It works on the sample project, whose Latin is model-written and model-labelled, through commands and routes alone.
"""

import gzip
import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from tests.promises.scholar import ADMIN, BLIND, PASSWORD, PROJECT, Scholar
from tests.support import wait_until
from tests.support.processes import Installation

MODELS = ("hybrid", "memory", "edit-script", "transducer")
SAMPLE = "annotate/transfer/sample"
POINTED = "ܡܰܠܟܳܐ"
HEADWORDS = ["ab", "ad", "et", "in", "insula", "liber", "rex", "sum", "terra", "parvus", "magnus", "Philo", POINTED]
UNSEEN_TEXT = "Regina libros senis in insulis legebat. Populus liber malum regis non timet.\n"
# To keep the repository small: a data folder's larger files are models, which are a cache.
LARGEST_FILE = 100_000
# For the same reason, the model with a weight for every pair of letters and context learns from the first sentences.
SENTENCES_FOR_THE_TRANSDUCER = 4


def record(checkout, folder):
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        release = Installation(Path(scratch), program=[sys.executable, checkout / "manage.py"], PYTHONPATH=checkout)
        try:
            answers = record_data(release, folder) | record_models(release, checkout / SAMPLE, folder)
        finally:
            release.close()
        environment = release.environment | {"DJANGO_SETTINGS_MODULE": "headword.settings"}
        for script, name in [("surface.py", "surface.txt"), ("public_names.py", "names.txt")]:
            command = [sys.executable, Path(__file__).with_name(script), checkout]
            (folder / name).write_bytes(subprocess.check_output(command, env=environment))
    (folder / "answers.json.gz").write_bytes(gzip.compress(json.dumps(answers, ensure_ascii=False).encode(), mtime=0))


def record_data(release, folder):
    release.run("migrate")
    release.environment["DJANGO_SUPERUSER_PASSWORD"] = PASSWORD
    release.run("createsuperuser", "--no-input", "--username", ADMIN, "--email", "scholar@example.org")
    tokens = {ADMIN: release.run("add_user", ADMIN, "--token").stdout.split()[-1]}
    server = release.serve()
    scholar = Scholar(release, tokens[ADMIN])
    scholar.ask("POST", "sample-project/")
    tokens[BLIND] = release.run("add_user", BLIND, "--project", "sample", "--token").stdout.split()[-1]
    pupil = Scholar(release, tokens[BLIND])
    undoable = work(scholar, pupil)
    unfinished = "SELECT 1 FROM jobs_job WHERE state = 'running' OR state = 'waiting' AND not_before < datetime()"
    wait_until(lambda: release.sql("SELECT 1 FROM annotate_modelversion") and not release.sql(unfinished), timeout=900)
    answers = {"tokens": tokens, "headwords": HEADWORDS, "stored": scholar.everything(HEADWORDS), "undoable": undoable}
    answers["seen blind"] = pupil.words()
    server.stop()
    release.run("backup", "sample", folder / "backup.zip")
    pack_home(release, folder / "home.zip")

    release.serve("web")
    scholar = Scholar(release, tokens[ADMIN])
    for action in reversed(undoable):
        scholar.ask("POST", f"actions/{action}/undo/")
    return answers | {"undone": {"words": scholar.words(), "entries": scholar.entries(HEADWORDS)}}


def work(scholar, pupil):
    """Leave one of everything that people can store. Returns the actions that can be undone."""
    entry = {each["headword"]: each for each in scholar.entries(HEADWORDS)}
    texts = scholar.rows(f"{PROJECT}/documents/")
    first, _, third, assigned = ([w["id"] for w in words if w["form"].isalpha()] for words in scholar.words().values())
    rex, terra, ab = (entry[headword]["id"] for headword in ("rex", "terra", "ab"))
    senses = [{"label": "1", "gloss": "king"}, {"label": "a", "depth": 1, "gloss": "βασιλεύς", "examples": ["rex"]}]
    actions = [
        ("link", {"tokens": third[:1], "entry": ab, "sense": entry["ab"]["senses"][1]["id"], "pos": "ADP"}),
        ("link", {"tokens": third[1:2], "entry": rex, "tags": "Case=Nom|Number=Sing", "stem": "qui", "suffix": "dam"}),
        ("link", {"tokens": third[2:3], "entry": terra, "tags": "N;ABL;SG", "also": [{"entry": entry["et"]["id"]}]}),
        ("link", {"tokens": third[3:4], "new_entry": {"headword": POINTED, "root": "ܡܠܟ", "gloss": "king"}}),
        ("skip", {"tokens": third[4:5]}),
        ("unlink", {"tokens": first[5:6]}),
        ("note", {"token": third[0], "text": "Compare מֶלֶךְ.", "is_flag": True}),
        ("rewrite_token", {"token": third[8], "forms": ["ܕ", POINTED]}),
        ("merge_tokens", {"token": third[20]}),
        ("split_sentence", {"token": third[30], "reference": "3.2a"}),
        ("edit_entry", {"entry": rex, "senses": senses, "forms": [{"form": "rexs", "kind": "variant"}]}),
        ("merge_entries", {"entry": entry["parvus"]["id"], "into": entry["magnus"]["id"]}),
        ("pin_example", {"entry": entry["insula"]["id"], "token": first[1]}),
        ("dismiss_doubt", {"entry": entry["insula"]["id"], "token": first[1]}),
        ("set_roots", {"roots": [{"entry": terra, "root": "terr"}]}),
        ("correct_cell", {"entry": terra, "tags": "Case=Gen|Number=Plur", "form": "terrarum"}),
        ("guide_morphology", {"prefixes": "in"}),
        ("rename_text", {"document": texts[1]["id"], "title": "Ἐπιστολή"}),
    ]
    undoable = [scholar.act(kind, **fields)["id"] for kind, fields in actions]
    scholar.act("settings", uses_roots=True)
    scholar.ask("POST", f"actions/{scholar.act('link', tokens=third[6:7], entry=rex)['id']}/undo/")
    undoable.append(pupil.act("link", tokens=third[7:8], entry=terra)["id"])
    sure = f"{PROJECT}/review/sure/?threshold=0.8&document={texts[0]['id']}"
    wait_until(lambda: scholar.ask("GET", sure).get("sample"), "sure words", timeout=300)
    accepted = scholar.act("accept_sure", document=texts[0]["id"], threshold=0.8)
    assert accepted["words"], accepted
    undoable.append(accepted["id"])
    scholar.act("assign", document=texts[3]["id"], people=[ADMIN, BLIND], blind=True, note="Twice, unseen.")
    scholar.act("link", tokens=assigned[:1], entry=rex)
    pupil.act("link", tokens=assigned[:1], entry=terra)
    pupil.act("link", tokens=assigned[1:2], new_entry={"headword": "caecus", "gloss": "blind"})
    scholar.ask("PUT", f"documents/{texts[2]['id']}/bookmark/", json={"position": 12})
    scholar.ask("POST", f"{PROJECT}/invitations/", json={"role": "reader"})
    scholar.ask("POST", f"{PROJECT}/font/", files={"font": ("font.woff2", b"wOF2 stands for a font")})
    return undoable


def pack_home(release, archive):
    release.sql("UPDATE jobs_job SET worker = ''")  # The name of the machine.
    release.sql("VACUUM")
    files = [path for path in (release.home / "files").rglob("*") if path.stat().st_size <= LARGEST_FILE]
    kept = [release.home / "headword.sqlite3", release.home / "secret-key", *files]
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_LZMA) as packed:
        for path in filter(Path.is_file, kept):
            packed.write(path, path.relative_to(release.home))


def record_models(release, sample, folder):
    (release.folder / "unseen.txt").write_text(UNSEEN_TEXT, encoding="utf-8")
    sentences = (sample / "texts.conllu").read_text(encoding="utf-8").split("\n\n")[:SENTENCES_FOR_THE_TRANSDUCER]
    (release.folder / "first.conllu").write_text("\n\n".join([*sentences, ""]), encoding="utf-8")
    whole = [sample / "texts.conllu", "--dictionary", sample / "dictionary.tsv"]
    linked = {}
    with zipfile.ZipFile(folder / "models.zip", "w", zipfile.ZIP_LZMA) as packed:
        for name in MODELS:
            release.run("train", *(["first.conllu"] if name == "transducer" else whole), "--model", name, "--out", name)
            lines = release.run("link", name, "unseen.txt", "--format", "jsonl").stdout.splitlines()
            linked[name] = [json.loads(line) for line in lines]
            packed.write(release.folder / name, name)
    return {"unseen text": UNSEEN_TEXT, "linked": linked}


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
