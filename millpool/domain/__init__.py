"""The problem, the plan, their rules and the checker. No I/O."""
