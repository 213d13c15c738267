"""The review loop: cases, strikes, appeals and decisions, and where they are kept."""
