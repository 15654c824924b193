"""Handing the course out: copying it, bringing a copy up to date, and opening it."""
