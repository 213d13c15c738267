"""The flag-word dictionary: its file, and matching that sees through disguises."""
