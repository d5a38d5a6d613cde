"""Projects, texts, links, the action log and suggestions. Its sub-packages with an `apps.py` build on this core."""

import moved  # noqa: F401 (installs the old import paths)
