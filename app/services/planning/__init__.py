"""Estimates, allocation jobs and their plans. Nothing here books work."""
