"""Building and running the example NUOPC host, and repeating its run through Python alone."""
