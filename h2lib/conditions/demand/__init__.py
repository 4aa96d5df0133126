"""Customers: random cars, or a smooth profile."""
