"""What is read from the pool beside its records: names, past values and totals."""
