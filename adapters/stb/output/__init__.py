"""The files that ``import`` writes, and what it prints."""
