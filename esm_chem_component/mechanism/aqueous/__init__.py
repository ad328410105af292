"""Aqueous schemes: reading them, and joining them to a gas mechanism."""
