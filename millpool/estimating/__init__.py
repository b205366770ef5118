"""One order with the market to itself: what it could get, or why it gets nothing."""
