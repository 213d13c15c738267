"""The HTTP server behind `presend serve`."""
