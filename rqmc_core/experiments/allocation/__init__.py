"""Splitting a budget between m and r."""
