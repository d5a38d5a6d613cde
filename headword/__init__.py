"""Wiring: settings, URLs, the Celery app, accounts and the command line."""

import moved  # noqa: F401 (installs the old import paths)
