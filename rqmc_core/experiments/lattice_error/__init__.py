"""What a shifted lattice's error is made of."""
