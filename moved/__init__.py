"""Keep every released import path working. `table.py` says what moved; each root package imports this one."""

import sys

from moved.finder import MovedFinder

sys.meta_path.insert(0, MovedFinder())
