"""The load takedown: what a building weighs, and which member carries each part of it."""
