"""The use cases. Each is a plain function that works inside one transaction."""
