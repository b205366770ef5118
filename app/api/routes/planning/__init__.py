"""The routes that price and plan work."""
