"""What every part of the library uses, and users do not: argument checks and a progress bar."""
