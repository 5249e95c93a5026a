"""The route 3b verdict: required capacity, ranks and checks."""
