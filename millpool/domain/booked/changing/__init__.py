"""Changing what is booked: what may move, ending an order early, and what then differs."""
