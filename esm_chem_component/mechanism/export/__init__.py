"""Writing a mechanism in our own format, or in that of another program."""
