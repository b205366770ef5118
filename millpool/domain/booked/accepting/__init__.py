"""Accepting a plan: which of its orders still hold in the market as it is today."""
