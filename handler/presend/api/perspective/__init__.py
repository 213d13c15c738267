"""Google's Perspective format."""
