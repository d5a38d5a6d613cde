import numpy as np
import pytest
from django.core.files.storage import default_storage

from annotate.learning import surveys, training
from annotate.learning.current_model import current_model
from annotate.learning.stored import files_in
from annotate.learning.surveys import Section, Surveys
from tests.support.chronicle import Chronicle


class Counting:
    def __init__(self, ranker):
        self.ranker, self.made = ranker, 0

    def survey(self, forms, document):
        self.made += 1
        return self.ranker.survey(forms, document)


@pytest.fixture
def chronicle(db, monkeypatch):
    monkeypatch.setattr(surveys, "_FORMS_WORTH_STORING", 1)
    chronicle = Chronicle()
    training.retrain(chronicle.project, lambda *_: None)
    return chronicle


def stored_surveys(project):
    return {name for name in files_in(f"models/{project.pk}") if "-survey" in name}


def test_a_survey_is_made_once_for_all_processes_and_again_if_its_file_is_damaged(chronicle):
    project, before = chronicle.project, stored_surveys(chronicle.project)
    section = Section(chronicle.add_text([chronicle.sentence(index) for index in range(20)], "Sequel").pk)
    model = current_model(project, waits_for_compiler=True)
    ranker = Counting(model.ranker)

    def in_another_process():
        return Surveys(model.version.file, ranker).of(project, section).arrays

    made = in_another_process()
    assert made
    np.testing.assert_equal(in_another_process(), made)
    assert ranker.made == 1

    [name] = stored_surveys(project) - before
    with default_storage.open(name, "wb") as file:
        file.write(b"PK")
    for _ in range(2):
        np.testing.assert_equal(in_another_process(), made)
    assert ranker.made == 2


def test_only_the_surveys_of_the_model_in_use_are_kept(chronicle):
    assert stored_surveys(chronicle.project)
    version = training.retrain(chronicle.project, lambda *_: None, force=True)
    assert {name.partition("-survey")[0] for name in stored_surveys(chronicle.project)} == {version.file}
