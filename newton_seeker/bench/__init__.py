"""Benchmark worlds, trials, the rival, sweeps and speed."""
