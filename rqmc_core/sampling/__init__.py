"""Point sets, randomizations, and the Sampler that joins one of each."""
