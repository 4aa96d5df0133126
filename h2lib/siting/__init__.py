"""Putting a station at a place."""
