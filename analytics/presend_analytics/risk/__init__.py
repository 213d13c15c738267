"""`presend risk`: from messages to features, rings, risks and a report."""
