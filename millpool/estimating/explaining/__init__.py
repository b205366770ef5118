"""Says why an order has no place, with a proof where there is one."""
