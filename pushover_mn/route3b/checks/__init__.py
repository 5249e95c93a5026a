"""The checks of route 3b beyond Qu ≥ Qun. docs/checks.md gives each rule with its source."""
