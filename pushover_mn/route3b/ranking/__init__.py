"""Each member's rank and shear margin."""
