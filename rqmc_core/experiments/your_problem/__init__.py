"""A user's own integral, and a user's own replicates."""
