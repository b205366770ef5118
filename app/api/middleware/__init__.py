"""What wraps every request, the console's too: HTTP conventions, the log and the metrics."""
