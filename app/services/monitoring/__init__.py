"""What /readyz and /metrics say, and what needs a person."""
