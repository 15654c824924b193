"""Marking a class. Students' kernels import this package, so it imports nothing itself."""
