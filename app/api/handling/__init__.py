"""What routes share: checking a key, reading a body, calling a use case, and errors."""
