import jobs
from annotate.learning import training
from annotate.progress import curve
from annotate.progress.ledger import save_ledger
from annotate.tasks import project_of
from jobs.models import Job

# Every decision leads to a retraining, and only one of those runs at a time.
training.after_training.append(save_ledger)
training.after_training.append(curve.schedule_trial)


@jobs.handler(curve.TRIAL, queue="linker")
def run_trial(job: Job) -> None:
    if project := project_of(job):
        curve.run_trial(project)
