"""The REST API: its routes, what they share in handling a request, and its middleware."""
