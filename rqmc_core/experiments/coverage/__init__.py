"""How often intervals cover μ."""
