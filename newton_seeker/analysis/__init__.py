"""The paper's mathematics, and predictions from it."""
