"""API keys: where their hashes are kept, and checking one."""
