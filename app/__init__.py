"""Millpool: the domain, the engine, the service and their commands."""
