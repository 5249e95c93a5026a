"""Files as users save them, and outputs that are written whole or not at all."""
