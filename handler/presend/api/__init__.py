"""The HTTP routes: one router for each wire format, one guard and one error map."""
