"""What the API takes and gives. The server and the client share these definitions."""
