"""The shifts and holidays that a shop states once for all its machines."""
