"""What marking writes, and the sheets that an instructor types in."""
