"""One small interface to stored records, and its two back ends."""
