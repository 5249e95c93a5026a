"""Many pushovers from one frame."""
