"""The searches. `millpool.engine.solving.solve` turns a problem into a checked plan."""
