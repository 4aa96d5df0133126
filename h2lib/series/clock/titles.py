"""What the titles above a table say of its clock: its day, its zone, and whether stamps end their intervals."""

import re
from collections.abc import Sequence

from h2lib.series.clock.dates import is_date

ABOUT_THE_FILE = r"publi[sc]|creat|updated|modified|issue|download|export|generated|printed|retrieved|erstellt|emisi"
_DATE = (
    r"\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}|\d{8}"
    r"|\d\d?\w{0,2}\.? [^\W\d]{3,9}\.?,? \d{4}|[^\W\d]{3,9}\.? \d\d?\w{0,2},? \d{4}"
)
_OF_THE_FILE = re.compile(rf"(?i)(?:{ABOUT_THE_FILE}|trad(?:e|ing) da)[^\d\n]{{0,20}}(?:{_DATE})")
_SPAN = r"(?:hour|interval|period|time ?step)s?"
_ENDING = re.compile(
    rf"(?i)(?:(?:preceding|previous) (?:hour|interval|\d+[ -]min\w*)|{_SPAN}[-_ ]end(?:ing)?"
    rf"|end[-_ ]of[-_ ](?:the |each )?(?:\S+ )?{_SPAN}|fin d[e'’] ?(?:la |l['’])?(?:période|intervalle)"
    r"|(?:intervall|perioden)-?ende|ende de[sr] (?:mess)?(?:intervalls|periode|viertelstunde|stunde))\b"
    rf"(?!\W*(?:on )?(?:{_DATE}|[a-z]{{3,9}} \d{{4}}))"  # Which is the end of the whole table.
)
_ALL_YEAR = re.compile(
    r"(?i)\b(?:no|not|without|ignor\w+|ohne|keine)\b[a-z ]{0,20}"
    r"\b(?:dst|daylight|summer ?time|clock change|sommerzeit|zeitumstellung)"
    r"|standard time|winter ?(?:time|zeit)|normalzeit|\blst\b|(?:time|[ce]et) all year"
)
_ABOUT_TIME = re.compile(r"(?i)time|zeit|hour|heure|hora|stamp|clock|offset|ahead|behind")


def date_in(titles: Sequence[Sequence[str]]) -> str | None:
    """The one date in the titles, other than that on which the file was made.

    >>> date_in([["Results - 23.02.2022"], ["Created:", "22.02.2022"]]), date_in([["1 May 2024 to 7 May 2024"]])
    ('23.02.2022', None)
    """
    text = _OF_THE_FILE.sub("", "\n".join("\t".join(row[:30]) for row in titles))
    dates = set(filter(is_date, re.findall(rf"(?<![^\W_])(?:{_DATE})(?!\d)", text)))
    return dates.pop() if len(dates) == 1 else None


def says_ending(text: str) -> bool:
    """Whether stamps are said to end their intervals.

    >>> says_ending("Averaging Method: End of Period"), says_ending("Usage for the period ending 31 March 2024")
    (True, False)
    """
    return bool(_ENDING.search(text))


def says_standard_time(text: str) -> bool:
    """Whether the clock is said to stay put all year.

    >>> [says_standard_time(text) for text in ("CET, no daylight saving", "CET (winter time), CEST (summer time)")]
    [True, False]
    """
    return bool(_ALL_YEAR.search(text)) and not re.search(r"(?i)summer|sommer|\bcest|mesz", _ALL_YEAR.sub("", text))


def clauses_on_the_zone(text: str) -> list[str]:
    """The parts of the titles that may name the table's zone, the likeliest first.

    A zone straight after a time of day is only that moment's, such as the download's. Outside a clause about time, an
    abbreviation must be in capitals: "est" and "wet" are words.
    """
    clauses = re.split(r"[,;\n]| / ", re.sub(r"\d:\d\d(?::\d\d)? ?(?:[AP]M)? ?\(?[A-Z]{3,4}\b\S*", "", text))
    timely = [clause for clause in clauses if _ABOUT_TIME.search(clause)]
    timely.sort(key=lambda clause: bool(re.search(rf"(?i){ABOUT_THE_FILE}|\bnot\b", clause)))
    return [*timely, *(re.sub(r"(?<![\w/])[A-Z]?[a-z]+(?![\w/])", "", each) for each in clauses if each not in timely)]
