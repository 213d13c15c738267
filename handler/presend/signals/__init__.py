"""Facts about a message, its conversation and its sender's activity. They blame nobody."""
