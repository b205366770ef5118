"""The rules of booked work: what is made, what is at risk, what may move, and what still holds."""
