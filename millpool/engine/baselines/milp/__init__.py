"""`milp`: the exact model, solved by HiGHS."""
