"""An entry of a list is read as the section that it is written like. What is said of it must name its own keys."""

import re

from h2lib.base.errors import InputError
from h2lib.base.notices import Notice
from h2lib.scenario.contracts import Contract


def rekeyed(text: str, section: str, key: str) -> str:
    """
    >>> rekeyed("wind: wind.csv has no wind speed. Set wind.column.", "wind", "contracts.0")
    'contracts.0: wind.csv has no wind speed. Set contracts.0.column.'
    """
    named = rf"(?<![\w./\\-]){section}(?=\.(?:{'|'.join(Contract.model_fields)})\b)"
    return re.sub(rf"^{section}(?=:|$)|{named}", key, text)


def rekeyed_notice(notice: Notice, section: str, key: str) -> Notice:
    what, advice, *about = (rekeyed(text, section, key) for text in (notice.what, notice.advice, *notice.about))
    return notice._replace(what=what, advice=advice, about=tuple(about))


def rekey_error(error: InputError, section: str, key: str) -> None:
    error.args = (rekeyed(str(error), section, key),)
    for name in {"section", "question"} & vars(error).keys():
        setattr(error, name, rekeyed(getattr(error, name), section, key))
