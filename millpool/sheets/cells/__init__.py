"""What a cell says: a figure, a date, a shift, a word."""
