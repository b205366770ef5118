"""Many records at once: an upload is read, matched with what is stored, and written."""
