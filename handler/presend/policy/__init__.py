"""What to do about a match or a score: rules as validated data."""
