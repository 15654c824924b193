"""What every part of the library uses, and users do not: checks, bookkeeping, files, progress."""
