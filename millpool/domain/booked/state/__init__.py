"""Booked lots and trips on their machines and trucks, and the edits that can be made to them."""
