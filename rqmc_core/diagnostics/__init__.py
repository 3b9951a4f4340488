"""When a figure should not be trusted, and why."""
