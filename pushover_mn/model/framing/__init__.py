"""Which member joins which joints, and what each carries."""
