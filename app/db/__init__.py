"""Tables, column types, transactions and migrations."""
