"""Build the course as a static web site. `python start.py book` installs its tools, and runs it."""
