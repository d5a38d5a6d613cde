from datetime import timedelta

import jobs
from annotate.learning import training
from annotate.learning.lifecycle import clear_files_of_deleted_projects
from annotate.learning.schedule import RETRAIN
from annotate.models import Project
from jobs.models import Job
from models_engine import linking


def project_of(job: Job) -> Project | None:
    """None if it has been deleted while the job waited."""
    return Project.objects.filter(pk=job.arguments["project"], ready=True).first()


@jobs.handler(RETRAIN, queue="linker")
def retrain(job: Job) -> dict[str, int]:
    project = project_of(job)
    if project is None:
        return {}
    return {"version": training.retrain(project, job.report, force=job.arguments.get("force", False)).number}


@jobs.warm_up(queue="linker")
def compile_linker() -> None:
    linking.warm_up()


@jobs.periodic(every=timedelta(days=1))
def clear_models_of_deleted_projects() -> None:
    clear_files_of_deleted_projects()
