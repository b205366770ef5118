"""What shops and customers report of booked work, and the forecast that follows from it."""
