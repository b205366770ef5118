"""Where records meet booked work: what may change, what follows, and what an order shows."""
