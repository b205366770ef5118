"""The inner loops of the search: the only numba code. They allocate nothing."""
