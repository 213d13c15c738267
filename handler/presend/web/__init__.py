"""From a gateway event to a route and back: callers, dispatch and errors."""
