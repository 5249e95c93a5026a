"""Notes and report text, in English and Japanese."""
