"""The routes of booked work: reading it, exporting it and saying what has happened to it."""
