"""Rebuild the keys of projects that were folded by an earlier release: in the upgrade, and after a restore."""

import sys
from dataclasses import replace
from datetime import timedelta
from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor

import jobs
from annotate.corpus.spellings import refold_forms
from annotate.learning.schedule import schedule_retraining
from annotate.models import Document, Project
from lexicon.indexing import reindex
from lexicon.models import Dictionary
from models_engine.common.folding import VERSION, case_language


def is_outdated(project: Project) -> bool:
    """A dictionary's rules name the version of folding that its project's keys were made by."""
    rules = project.dictionary.folding_rules
    return (rules.get("version"), rules.get("language")) != (VERSION, case_language(project.language))


def rebuild_keys(project: Project) -> None:
    """The new version is recorded last, so work that was cut short is done again."""
    dictionary, old_rules = project.dictionary, project.dictionary.folding_rules
    dictionary.folding = replace(dictionary.folding, version=VERSION, language=case_language(project.language))
    reindex(dictionary)
    refold_forms(project)
    # A manager who changed the rules meanwhile has asked for a rebuilding of their own.
    if Dictionary.objects.filter(pk=dictionary.pk).values_list("folding_rules", flat=True).first() == old_rules:
        dictionary.folding_rules = dictionary.folding.to_json()
        dictionary.save(update_fields=["folding_rules"])


@jobs.periodic(every=timedelta(hours=1))
def rebuild_outdated_keys() -> None:
    """As a chore, it finishes an upgrade that was interrupted."""
    for project in filter(is_outdated, Project.objects.filter(ready=True).select_related("dictionary")):
        print(f"Rebuilding the search keys of {project.slug}.", file=sys.stderr)
        rebuild_keys(project)
        if Document.objects.of(project).exists():
            schedule_retraining(project, at_once=True)


def after_migrating(plan: object = None, **signal: Any) -> None:
    """Keys come from today's code and tables, so this cannot be a migration. `flush` sends the signal with no plan."""
    if plan is not None:
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            rebuild_outdated_keys()
