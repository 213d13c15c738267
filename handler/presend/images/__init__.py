"""Fetches, decodes and scores photos. The extra `images`, which the text function lacks."""
