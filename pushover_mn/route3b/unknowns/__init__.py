"""What the input leaves unknown, and the buildings that are tried to see whether it decides the verdict."""
