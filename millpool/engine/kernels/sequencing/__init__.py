"""A tabu search for the dates alone: which machine makes each lot, and in which order."""
