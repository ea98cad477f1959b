"""Learning: arrays in, results out. No Qt, no files."""

import os

from platformdirs import user_cache_dir

# numba reads this when first imported. Its default, beside the source, fails on a read-only install.
os.environ.setdefault("NUMBA_CACHE_DIR", os.path.join(user_cache_dir("alignment-workbench"), "numba"))
