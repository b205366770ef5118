"""`hybrid`: a genetic search whose children are improved by simulated annealing."""
