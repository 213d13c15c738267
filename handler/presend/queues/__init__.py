"""Checking messages from a queue, after they were sent."""
