"""The Gantt chart. It is laid out here, so a page needs no script to show it."""
