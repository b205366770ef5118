"""The compiled twins of `millpool.domain.rules`. No other kernel works out a price or a time."""
