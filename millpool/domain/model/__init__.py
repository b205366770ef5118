"""What a problem and a plan are: their records, and the limits of each field."""
