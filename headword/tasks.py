from datetime import timedelta
from pathlib import Path

from django.core.management import call_command
from django.db import connection

import jobs
from db.bulk import refresh_statistics
from headword.server import copies


@jobs.periodic(every=timedelta(hours=1))
def copy_database() -> None:
    """One copy for each day on which Headword runs. PostgreSQL has tools of its own for this."""
    if connection.vendor == "sqlite":
        copies.make(Path(connection.settings_dict["NAME"]), "daily")


@jobs.periodic(every=timedelta(days=1))
def forget_expired_sessions() -> None:
    call_command("clearsessions")


jobs.periodic(every=timedelta(seconds=30))(refresh_statistics)
