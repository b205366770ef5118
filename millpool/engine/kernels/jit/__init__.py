"""How kernels are compiled and cached, and how they take their tables."""
