"""The M-N curve and the N-Mx-My surface of a section."""
