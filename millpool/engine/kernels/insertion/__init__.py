"""Greedy insertion of whole orders."""
