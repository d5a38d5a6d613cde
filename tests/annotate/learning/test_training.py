import threading

import pytest
from django.core.files.storage import default_storage
from django.core.management import call_command

from annotate import tasks
from annotate.learning import current_model as loading
from annotate.learning import training
from annotate.learning.compiler import on_compilation
from annotate.learning.current_model import current_model, current_version
from annotate.learning.status import learning_status
from annotate.models import ModelVersion
from jobs.models import Job
from models_engine.common.storage import write_model
from tests.support import wait_until
from tests.support.chronicle import Chronicle


@pytest.fixture
def chronicle(db):
    return Chronicle()


def retrain(workshop, **options):
    return training.retrain(workshop.project, lambda *_: None, **options)


def stored_models(project):
    return {f"models/{project.pk}/{name}" for name in default_storage.listdir(f"models/{project.pk}")[1]}


def test_the_command_trains_and_gives_the_held_out_accuracy(chronicle, capsys):
    call_command("retrain", "chronicle")
    assert not Job.objects.filter(kind="retrain", state="waiting").exists()
    report = current_version(chronicle.project).report
    assert report["all"]["total"] == sum(each["total"] for each in report["classes"].values()) == 540
    assert report["all"]["accuracy"] > 0.95
    assert f"Held-out accuracy: {report['all']['accuracy']:.2%}" in capsys.readouterr().out


def test_a_model_spoiled_by_bad_links_does_not_replace_the_last_unless_forced(chronicle):
    first = retrain(chronicle)
    noise = chronicle.add_text([chronicle.sentence(index) for index in range(200)], "Noise")
    chronicle.import_links(dict.fromkeys(noise.tokens.values_list("pk", flat=True), chronicle.meanings[0]))
    spoiled = retrain(chronicle)
    gate = spoiled.report["gate"]
    assert (spoiled.adopted, spoiled.file, current_version(chronicle.project)) == (False, "", first)
    # A second text changes what is withheld with most links, and only those withheld alike are compared.
    assert gate["against"] == 1 and gate["right"] < gate["right_before"] <= gate["total"] <= 540
    assert retrain(chronicle, force=True) == current_version(chronicle.project)


def test_links_that_were_changed_are_not_held_against_a_new_model(chronicle):
    retrain(chronicle)
    changed = chronicle.in_text(chronicle.gold, chronicle.plain[0])
    chronicle.import_links(dict.fromkeys(changed, chronicle.meanings[1]))
    version = retrain(chronicle)
    assert (version.adopted, version.report["gate"]["total"]) == (True, 540 - len(changed))


def test_old_files_are_cleared_and_old_versions_thinned_to_a_curve(latin):
    numbers = {"last_action": 0, "last_entry": 0, "seconds": 1}
    ModelVersion.objects.bulk_create(
        ModelVersion(project=latin.project, number=number, links=1000 + 4 * number, **numbers)
        for number in range(1, 81)
    )
    versions = [retrain(latin) for _ in range(3)]
    assert stored_models(latin.project) == {version.file for version in versions[1:]}
    kept = list(latin.project.model_versions.order_by("number").values_list("number", flat=True))
    assert kept == [1, 27, 55, *range(64, 84)]


def test_the_files_of_a_deleted_project_are_cleared(latin):
    retrain(latin)
    with default_storage.open(current_version(latin.project).file) as model:
        orphan = default_storage.save("models/987654/linker-1", model)
    tasks.clear_models_of_deleted_projects()
    assert not default_storage.exists(orphan) and stored_models(latin.project)


@pytest.mark.parametrize(
    "spoil", [lambda path: path.unlink(), lambda path: write_model(path, "linker", 0, {}, {})], ids=["missing", "older"]
)
def test_an_unreadable_model_gives_way_to_the_one_before_and_is_rebuilt(latin, run_jobs, settings, spoil):
    retrain(latin)
    spoil(settings.MEDIA_ROOT / retrain(latin).file)
    assert current_model(latin.project).version.number == 1
    run_jobs("linker")
    assert current_model(latin.project).version.number == 3


def test_the_reader_outlives_a_model_that_fails_on_its_words(latin, monkeypatch, caplog):
    latin.link(latin.client(), "librum", "liber", 1)
    retrain(latin)
    monkeypatch.setattr(current_model(latin.project).linker, "rank", lambda *_, **__: 1 / 0)
    words = [word for word in latin.read(latin.client())["results"] if word["form"] == "librum"]
    assert words[1]["suggestions"][0]["headword"] == "liber" and "ZeroDivisionError" in caplog.text


def test_no_request_waits_for_the_compiler(latin, monkeypatch):
    import numba

    retrain(latin)
    finished, exercise = threading.Event(), loading.exercise

    def compile_slowly(linker):
        numba.njit(lambda: 1)()
        finished.wait(60)
        return exercise(linker)

    monkeypatch.setattr(loading, "exercise", compile_slowly)
    assert latin.read(latin.client())["results"][0]["suggestions"][0]["headword"] == "rex"
    assert learning_status(latin.project)["model_version"] is None
    finished.set()
    wait_until(lambda: current_model(latin.project), "the model")
    assert learning_status(latin.project)["model_version"] == 1


def test_a_model_that_has_just_been_trained_loads_without_the_compiler(chronicle):
    retrain(chronicle)
    compiled = []
    with on_compilation(lambda: compiled.append(True)):
        assert current_model(chronicle.project)
        chronicle.read(chronicle.client())
    assert not compiled
