"""Figures as plain shapes, which each format draws in its own way."""
