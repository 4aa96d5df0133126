"""Results in sentences and labelled figures, for the terminal and for pages."""
