import sys

import pytest

from h2lib.base import progress


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(progress, "REFRESH_SECONDS", 0)
    monkeypatch.setattr(progress, "_displays", [])


def test_a_log_gets_no_bar(capsys, monkeypatch):
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    assert list(progress.tracked([1, 2], "Counting")) == [1, 2]
    assert capsys.readouterr() == ("", "")


def test_the_bar_goes_to_standard_error(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert list(progress.tracked([1, 2], "Counting")) == [1, 2]
    printed = capsys.readouterr()
    assert "Counting" in printed.err
    assert not printed.out


def test_a_page_is_told_of_the_outer_work_only_and_of_its_end():
    seen = []
    progress.report_progress_to(lambda *news: seen.append(news))
    for _ in progress.tracked([1, 2], "Outer"):
        list(progress.tracked([1, 2, 3], "Inner"))
    assert seen == [("Outer", 0.5), ("Outer", 1), ("", None)]
