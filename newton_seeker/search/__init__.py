"""What the search law knows and plans: a belief about the source, a map, and routes."""
