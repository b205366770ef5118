"""The yardsticks: the paper's genetic algorithms, and its exact model."""
