"""The `presend` command."""
