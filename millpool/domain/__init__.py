"""The problem, the plan, calendars, costing and the rule checker. No I/O."""
