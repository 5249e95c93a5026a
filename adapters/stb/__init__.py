"""Import of ST-Bridge 1.3, 2.0 and 2.1."""
