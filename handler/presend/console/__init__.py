"""The moderators' console: a static page, and the routes that it calls."""
