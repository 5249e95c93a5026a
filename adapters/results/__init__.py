"""An analysis from start to end, and its summary and tables."""
