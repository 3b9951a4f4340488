"""What the theory of shifted lattices predicts (L'Ecuyer, Munger and Tuffin, 2010)."""
