"""One small interface to stored records, and its back ends."""
