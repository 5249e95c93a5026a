"""A building as tied plane frames: members, their limits, and what happens to them in a push."""
