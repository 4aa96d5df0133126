"""The lines of the cash flow."""

# Each line of the cash flow: its name, and the group that it joins in a chart.
LINES = {
    "sales": ("Hydrogen sold", "Sales"),
    "contract": ("Contract for difference", "Support"),
    "capital": ("Capital", "Capital"),
    "grants": ("Grants", "Support"),
    "tax_credit": ("45V credit", "Support"),
    "premium": ("Premium", "Support"),
    "electricity": ("Electricity, less sales", "Electricity"),
    "upkeep": ("Upkeep and insurance", "Upkeep"),
    "labour": ("Labour", "Upkeep"),
    "service": ("Service contracts", "Upkeep"),
    "water": ("Water", "Upkeep"),
    "starts": ("Electrolyser starts", "Upkeep"),
    "deliveries": ("Trailer deliveries", "Upkeep"),
    "stacks": ("New stacks", "Capital"),
    "replacements": ("Other replacements", "Capital"),
    "salvage": ("Salvage", "Capital"),
    "interest": ("Interest", "Loan"),
    "loan": ("Loan", "Loan"),
    "repayment": ("Repayment", "Loan"),
    "tax": ("Tax on profit", "Tax"),
}
