"""The routes that fill the pool: records, distances, quotes and imports."""
