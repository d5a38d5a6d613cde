import jobs
from annotate.learning import training
from annotate.review import scoring, survey
from annotate.review.schedule import GATHER, PLAN, SCORE, schedule_scoring
from annotate.tasks import project_of
from jobs.models import Job

training.after_training.append(schedule_scoring)


@jobs.handler(PLAN, queue="linker", group="survey")
def plan(job: Job) -> None:
    if project := project_of(job):
        scoring.plan_pass(project)


@jobs.handler(SCORE, queue="linker")
def score(job: Job) -> dict[str, int]:
    project = project_of(job)
    return {"sheets": scoring.score_lane(project, job.arguments["lane"], job.arguments["lanes"]) if project else 0}


@jobs.handler(GATHER, queue="linker", group="survey")
def gather(job: Job) -> None:
    if project := project_of(job):
        survey.gather(project)
