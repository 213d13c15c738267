"""Builds the starter bundle from the public corpora and our own chat rows."""
