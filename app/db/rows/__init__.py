"""The rows of each table. A field is a column, named as in the model that it holds."""
