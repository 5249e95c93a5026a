"""Each member's strengths as rows on its forces."""
