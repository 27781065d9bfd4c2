"""Recorded parts that several methods share."""
