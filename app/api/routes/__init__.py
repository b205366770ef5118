"""One router for each resource, in the order in which an order meets them."""
