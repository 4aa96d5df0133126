"""One spelling for all the ways in which a name is typed."""

import re
import unicodedata

# Letters that are no accented form of another, and so survive normalisation.
_PLAIN = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i", "ħ": "h"})
_SHORT = {"saint": "st", "sankt": "st", "sainte": "ste", "fort": "ft", "mount": "mt"}


def folded(name: str) -> str:
    """Without case, accents, spaces or punctuation.

    >>> folded("Łódź"), folded("Saint-Étienne"), folded("St. Etienne")
    ('lodz', 'stetienne', 'stetienne')
    """
    letters = unicodedata.normalize("NFKD", name.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter)).translate(_PLAIN)
    return "".join(_SHORT.get(word, word) for word in re.findall(r"[^\W_]+", bare))
