"""The Celery app, the embedded runner, and the one job function that they share."""
