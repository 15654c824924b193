"""How many processes are worth starting."""

import os


def usable_cores() -> int:
    """At most eight: each needs memory, and a container may see cores that it cannot use."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)
