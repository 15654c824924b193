"""Run by every test worker and kernel: the cycle collector took a tenth of a notebook's time."""

__import__("gc").set_threshold(100_000)  # binds no name, so a notebook's namespace stays its own
