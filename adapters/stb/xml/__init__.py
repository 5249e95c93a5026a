"""An ST-Bridge file as a tree, and what was never read of it."""
