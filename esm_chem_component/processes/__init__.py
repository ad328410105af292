"""Photolysis, emission and deposition. Arrays end in (level, column), with the surface level first."""
