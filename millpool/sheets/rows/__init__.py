"""From the rows under a header to the fields of records."""
