"""What is made of a box run: radical diagnostics, budgets, uncertainty and sweeps."""
