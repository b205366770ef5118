"""A fast search of one decision alone: which machine makes each whole, one-step order."""
