"""Estimators other than the plain mean, and whether their error bars hold."""
