"""The one rule that judges every study's findings."""

import pytest

from h2lib import InputError
from h2lib.studies import findings_table
from h2lib.studies.findings import Finding, counts, side_by_side, sums, tally
from tests.shown import written

SIZE, DIRECTION, DIFFERS = "agrees in size", "agrees in direction only", "differs"


def finding(holds, *sizes):
    return Finding("A claim", "", "", "", holds, sizes)


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        (finding(True, (13, 11)), SIZE),
        (finding(True, (13, 2)), DIRECTION),
        (finding(True, (26, 11)), DIRECTION),
        (finding(True, (4, 9)), DIRECTION),  # Too large is no better than too small.
        (finding(True, (100, 100), (100, 74)), DIRECTION),  # The worst pair decides.
        (finding(True), DIRECTION),
        (finding(False, (100, 94)), DIFFERS),  # A claim that fails is not saved by a near figure.
        (finding(None, (-100, -125)), SIZE),
        (finding(None, (100, 126)), DIFFERS),
        (finding(None, (100, -100)), DIFFERS),
        (finding(True, (0, 0)), SIZE),
        (finding(True, (0, 1)), DIRECTION),
        (finding(None), "not counted"),
        (finding(None, (100, 100), (100, None)), "not counted"),
        (finding(None, (100, float("nan"))), "not counted"),
    ],
)
def test_the_verdict(row, verdict):
    assert row.verdict() == verdict
    assert "nan" not in written(side_by_side([row]))


def test_money_in_another_currency_is_not_compared_in_size():
    ours = {currency: ([10], currency) for currency in ("EUR", "GBP")}
    assert [sums("Cost", ([10], "EUR"), each, "").verdict() for each in ours.values()] == [SIZE, "not counted"]
    assert sums("Gain", ([10], "EUR"), ours["GBP"], "", holds=True).verdict() == DIRECTION


def test_the_verdicts_are_counted_apart():
    rows = [finding(True, (1, 1)), finding(True), finding(True, (1, 2)), finding(False), finding(None)]
    assert counts(rows) == {SIZE: 1, DIRECTION: 2, DIFFERS: 1}
    assert tally(rows) == "Of 4 published findings, 1 agrees in size, 2 in direction only, and 1 differs."


def test_the_table_takes_another_tolerance():
    rows = [finding(True, (100, 88))]
    assert [findings_table(rows, share).verdict[0] for share in (0.1, 0.15)] == [DIRECTION, SIZE]
    assert findings_table(rows).gap[0] == pytest.approx(0.12)
    with pytest.raises(InputError, match=r"write 0\.1"):
        findings_table(rows, 10)
