"""The routes for running a deployment: keys, webhooks, the audit trail and health."""
