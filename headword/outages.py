"""What people are told when the fault is the machine's: in a page, over the API, and at the command line."""

import logging
import sqlite3
import sys
from pathlib import Path

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from headword.server.copies import damaged
from jobs.faults import DISK_FULL, is_disk_full
from models_engine.common.errors import InputError

DATABASE_AWAY = "The database is not answering. What was saved before is safe. Try again in a moment."
UNEXPECTED = "Something went wrong on the server. What was saved before is safe. The server's log has the details."
# PostgreSQL's classes of error that pass: connection, deadlock, resources, and shutdown or start-up.
PASSING_STATES = ("08", "40", "53", "57")


def is_database_away(error: BaseException | None) -> bool:
    if not isinstance(error, OperationalError | InterfaceError):
        return False
    if isinstance(error.__cause__, sqlite3.Error):
        return _sqlite_code(error) == sqlite3.SQLITE_BUSY
    state = getattr(error.__cause__, "sqlstate", None)
    return state is None or state.startswith(PASSING_STATES)


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`. It runs while the error is being handled, and needs no database."""
    status, title, detail = _diagnose(sys.exception())
    response: HttpResponse
    if request.path.startswith("/api/"):
        response = JsonResponse({"detail": detail}, status=status)
    else:
        response = HttpResponse(
            render_to_string("headword/outage.html", {"title": title, "detail": detail}), status=status
        )
    if status != 500:
        response["Retry-After"] = "5"
    return response


def explain(error: BaseException) -> str | None:
    """One message for the command line, or None if the fault may be in the code."""
    if isinstance(error, InputError):
        return str(error)
    if is_disk_full(error):
        return f"{error.filename}: {DISK_FULL}" if isinstance(error, OSError) and error.filename else DISK_FULL
    cause = " ".join(str(error).split())
    if _sqlite_code(error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        return str(damaged(Path(str(settings.DATABASES["default"]["NAME"]))))
    if _sqlite_code(error) in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY):
        return f"{settings.HEADWORD_HOME}: The database cannot be written to. Check the folder's owner and permissions."
    if _sqlite_code(error) == sqlite3.SQLITE_BUSY:
        return f"{settings.HEADWORD_HOME}: Another program keeps the database locked. Close it and try again."
    if is_database_away(error):
        return f"The database is not answering ({cause}). Check that it is running, and check DATABASE_URL."
    lacks_table = getattr(error.__cause__, "sqlstate", None) in ("42P01", "42703")
    if lacks_table or (_sqlite_code(error) and cause.startswith(("no such table", "no such column"))):
        return "The database is new, or from an earlier release. Run `headword migrate` first."
    return None


class Brief(logging.Filter):
    """Logs an outage as one line, where each request would add a traceback."""

    def filter(self, record: logging.LogRecord) -> bool:
        error = record.exc_info[1] if record.exc_info else None
        if is_disk_full(error) or is_database_away(error):
            record.msg, record.args = f"{record.getMessage()}: {' '.join(str(error).split())}", None
            record.exc_info = None
        return True


def _diagnose(error: BaseException | None) -> tuple[int, str, str]:
    if is_disk_full(error):
        return 507, "The disk is full", DISK_FULL
    if is_database_away(error):
        return 503, "Waiting for the database", DATABASE_AWAY
    return 500, "Server error", UNEXPECTED


def _sqlite_code(error: BaseException) -> int:
    """SQLite's primary result code, or 0 for any other error."""
    return int(getattr(error.__cause__ or error, "sqlite_errorcode", 0)) & 0xFF
