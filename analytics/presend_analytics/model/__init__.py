"""One data model for any platform: entities, typed relations, and queries over them."""
