from datetime import timedelta
from functools import partial
from pathlib import Path

from django.core.files.storage import default_storage

import jobs
from annotate.learning import training
from annotate.learning.stored import fetch
from annotate.models import Project
from annotate.morphology import evidence, groups, lessons, roots, tables
from annotate.morphology.models import Topic
from annotate.tasks import project_of
from annotate.transfer.tasks import import_job
from formats import ReadOptions
from jobs.models import Job

training.after_training.append(lessons.schedule_all)


# One group, because each training clears the files that the others do not name.
@jobs.handler(lessons.job_kind(Topic.INFLECTION), queue="morphology", group="morphology")
def learn_inflection(job: Job) -> None:
    from annotate.morphology.inflection import learn_inflection as learn

    if project := project_of(job):
        forms = project.forms.filter(open_count__gt=0).order_by("-open_count", "pk").values_list("text", flat=True)
        unlinked = partial(evidence.unlinked_spellings, project)
        learner = partial(learn, words=lambda n: list(forms[:n]), report=job.report, unlinked=unlinked)
        lessons.learn(project, Topic.INFLECTION, evidence.gather(project), learner)


@jobs.handler(lessons.job_kind(Topic.GROUPS), queue="morphology", group="morphology")
def learn_groups(job: Job) -> None:
    if project := project_of(job):
        lessons.learn(project, Topic.GROUPS, groups.vocabulary_of(project), groups.learn_groups)


@jobs.handler(lessons.job_kind(Topic.ROOTS), queue="morphology", group="morphology")
def learn_roots(job: Job) -> None:
    if project := project_of(job):
        lessons.learn(project, Topic.ROOTS, roots.headwords_of(project), roots.learn_roots)


@import_job(tables.IMPORT_TABLES)
def import_tables(job: Job, project: Project) -> None:
    options = ReadOptions.from_json(job.arguments["options"])
    if "path" in job.arguments:
        tables.import_tables(job, project, Path(job.arguments["path"]), options)
    else:
        fetch(job.arguments["upload"], lambda path: tables.import_tables(job, project, path, options))


@jobs.warm_up(queue="morphology")
def compile_transducer() -> None:
    from models_engine.transduction.transducer import warm_up

    warm_up()


@jobs.periodic(every=timedelta(days=1))
def clear_old_files() -> None:
    for job in Job.objects.filter(kind=tables.IMPORT_TABLES, finished_at__isnull=False):
        if upload := job.arguments.get("upload"):
            default_storage.delete(upload)
