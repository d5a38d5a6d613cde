"""Tell the grammar that a person vouched for from the guesses that the first release stored under their name."""

from django.db.models import Q

from annotate.models import Change, Origin, Project


def guessed_grammar(project: Project) -> Q:
    """The links whose tags came with a first suggestion that was accepted before the project recorded grammar."""
    accepted = Q(token__origin=Origin.PERSON, token__action__accepted__gt=0)
    changes = Change.objects.filter(subject="records", subject_id=project.pk, action__project=project).order_by("pk")
    for action, before, after in changes.values_list("action", "before", "after"):
        if before and after and before["grammar"] != after["grammar"]:
            return accepted & Q(token__action__lt=action if after["grammar"] else 0)
    return accepted & Q(token__action__lt=0) if project.records_grammar else accepted
