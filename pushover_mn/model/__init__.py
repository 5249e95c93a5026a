"""A building in space: its joints, members, floors and loads, and each member's limits."""
