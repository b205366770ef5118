"""The first part of the objective: as many hours as can be placed, and the fewest days late."""
