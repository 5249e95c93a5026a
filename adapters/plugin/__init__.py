"""Our members and checks inside the user's own OpenSeesPy model."""
