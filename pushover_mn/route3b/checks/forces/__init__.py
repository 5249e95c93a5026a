"""The load cases and the members' forces that the checks read. No rule is checked here."""
