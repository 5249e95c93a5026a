"""Frame and building files, with their layout tables."""
