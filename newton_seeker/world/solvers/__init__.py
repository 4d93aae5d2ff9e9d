"""Compute a field in a building with a physics solver. Each solver is an optional extra."""
