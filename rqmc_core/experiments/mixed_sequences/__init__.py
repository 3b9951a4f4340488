"""Points of which only some coordinates are evenly spread."""
