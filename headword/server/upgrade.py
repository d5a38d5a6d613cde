"""Bringing the database up to this release."""

import hashlib
import multiprocessing
import sys
from pathlib import Path

from django.core.management import call_command
from django.db import connection, connections
from django.db.migrations.executor import MigrationExecutor

from headword import outages
from headword.server import copies, supervisor
from jobs import locks
from models_engine.common.errors import InputError


def upgrade() -> None:
    """Migrate if there is need, after copying an SQLite file. Servers that start together take turns."""
    with locks.holding("upgrade", wait=True):
        executor = MigrationExecutor(connection)
        loader = executor.loader
        applied, targets = set(loader.applied_migrations), loader.graph.leaf_nodes()
        known = set(loader.disk_migrations).union(*(migration.replaces for migration in loader.replacements.values()))
        if unknown := sorted(applied - known):
            raise InputError(
                f"A newer release of Headword has used this database (it has the migration {'.'.join(unknown[0])}).",
                "Install that release again, or go back to a copy of the database from before the upgrade.",
            )
        if not executor.migration_plan(targets):
            return
        if applied and connection.vendor == "sqlite":
            release = hashlib.sha256(repr(targets).encode()).hexdigest()[:8]
            copy = copies.make(Path(connection.settings_dict["NAME"]), "before-upgrade", release)
            print(f"The database as it was before this upgrade is in {copy}.", file=sys.stderr)
        print("Upgrading the database." if applied else "Making the database.", file=sys.stderr)
        call_command("migrate", interactive=False, verbosity=0)


def upgrade_before_forking() -> None:
    """The same in a process of its own. Migrating leaves some 20 MB behind, which every forked child would inherit."""
    if supervisor.start_method() != "fork":
        upgrade()
        return
    connections.close_all()
    child = multiprocessing.get_context("fork").Process(target=_upgrade_or_exit)
    child.start()
    child.join()
    if child.exitcode:
        sys.exit(1)


def _upgrade_or_exit() -> None:
    supervisor.die_with_parent()
    try:
        upgrade()
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        if message := outages.explain(error):
            sys.exit(f"headword: {message}")
        raise
    finally:
        connections.close_all()
