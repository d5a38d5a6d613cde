"""Dictionaries: entries, senses, forms, their order and their search."""

import moved  # noqa: F401 (installs the old import paths)
