"""Play an algorithm on a problem, round by round, and record what happens."""

from ._file import load_trace
from ._running import play, run
from ._trace import Trace

__all__ = ["Trace", "load_trace", "play", "run"]
