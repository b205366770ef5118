"""The searches. `app.engine.solving.solve` turns a problem into a checked plan."""
