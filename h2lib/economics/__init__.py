"""All money and carbon: the bill, the annuity, the cash flow and support. It prices runs."""
