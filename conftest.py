"""Test settings. They are here, and not in tests/, so that `pytest notebooks/…` finds them."""

import os
import sys
from pathlib import Path

# Small arrays gain nothing from threads, which only fight with the other test workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Whether a progress bar appears depends on the machine's speed, and nbval compares all output.
os.environ["TQDM_DISABLE"] = "1"

TESTS = Path(__file__).parent / "tests"
os.environ["PYTHONSTARTUP"] = str(TESTS / "collect_less.py")  # every kernel runs this first
sys.path.insert(0, str(TESTS))
pytest_plugins = ["collect_less", "notebook_checks", "slow_first"]
