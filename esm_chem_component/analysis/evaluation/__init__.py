"""Reading the output of a run, and comparing it with observations."""
