"""Everything that learns. Imports no Django, so a notebook can use it."""

import moved  # noqa: F401 (installs the old import paths)
