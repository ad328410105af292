"""Readers of the mechanism files of other programs."""
