"""What a lender asks: how much could be borrowed, at the cover that it requires."""

from typing import Any

import numpy as np
import scipy  # Its parts load on first use, which spares each notebook seconds.

from h2lib.economics.accounts import Accounts
from h2lib.economics.cash_flow import CashFlow
from h2lib.economics.cover import cash_and_service

LEAST_SHARE = 1e-6  # A loan that has a term, and next to no interest.


def most_debt(flow: CashFlow) -> tuple[float, float]:
    """The largest loan that has `debt.cover` in every year, and its share of the capital after grants.

    Interest lowers the tax and so raises the cash, which is why the loan is solved for. The selling price stays put.
    """
    terms = flow.scenario.economics

    def lines_at(share: float) -> tuple[Accounts, dict[str, Any]]:
        economics = terms.model_copy(update={"debt": terms.debt.model_copy(update={"capital_share": share})})
        scenario = flow.scenario.model_copy(update={"economics": economics})
        accounts = Accounts(scenario, flow.operation, flow.accounts.yearly)
        return accounts, accounts.lines(flow.price_per_kg)

    def headroom(share: float) -> float:
        cash, service = cash_and_service(lines_at(share)[1])
        return float(np.min((cash - terms.debt.cover * service)[service > 0], initial=np.inf))

    if headroom(LEAST_SHARE) <= 0:
        return 0.0, 0.0
    share = 1.0 if headroom(1.0) >= 0 else float(scipy.optimize.brentq(headroom, LEAST_SHARE, 1.0, xtol=1e-10))
    accounts, lines = lines_at(share)
    return float((lines["loan"] / accounts.index).sum()), share


def lender_summary(flow: CashFlow) -> dict[str, Any]:
    """As plain values that JSON can hold."""
    amount, share = most_debt(flow)
    covers = zip(flow.accounts.calendar_year.tolist(), flow.cover.tolist(), strict=True)
    return {
        "debt": float(flow.lines["loan"].sum()),
        "dscr_by_year": {year: cover for year, cover in covers if not np.isnan(cover)},
        "dscr_required": flow.scenario.economics.debt.cover,
        "most_debt": amount,
        "most_debt_share": share,
    }
