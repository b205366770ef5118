"""Loads booked work as the domain's values, and stores what the domain makes of it."""
