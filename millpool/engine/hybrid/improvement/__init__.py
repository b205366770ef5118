"""The last part of the objective: the least cost."""
