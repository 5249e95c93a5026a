"""A building as the user describes it."""
