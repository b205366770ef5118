"""The steps that are put out for quotes, and the suppliers' answers."""
