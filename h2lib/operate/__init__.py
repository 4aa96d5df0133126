"""For a station that is built: a schedule for the coming days, and a fit to its own log."""
