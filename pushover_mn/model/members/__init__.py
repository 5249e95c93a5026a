"""Each member's lengths, stiffnesses and strengths."""
