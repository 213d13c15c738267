"""The public HTTP routes, with one module for each route or wire format."""
