"""The sheets of the exported workbook: a model in live formulas, beside the figures that were simulated."""
