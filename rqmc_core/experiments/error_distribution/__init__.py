"""The law of one replicate's error, and where the variance of f comes from."""
