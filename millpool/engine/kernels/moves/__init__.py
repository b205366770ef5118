"""The neighbourhoods of the local search. Each edits the plan, and none judges the result."""
