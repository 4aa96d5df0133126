"""One simulation, with its physical figures and the warnings that belong with them."""
