"""Finds a placement for one order in an empty market."""
