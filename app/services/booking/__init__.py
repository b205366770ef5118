"""Accepting a plan, and what becomes of booked work."""
