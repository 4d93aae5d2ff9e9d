"""Predictions from the paper, the benchmark, and pictures."""
