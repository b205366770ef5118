"""A tight market as a generalised assignment problem: each one-step order on one machine."""
