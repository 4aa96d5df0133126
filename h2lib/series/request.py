"""One request to read a file, and how to word a remedy for whoever made it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from h2lib.base.errors import InputError
from h2lib.base.notices import Audience, Notice, texts, verbatim
from h2lib.scenario.fields import choices
from h2lib.scenario.keys import field_at
from h2lib.scenario.source import ReadOptions

LINES_A_SHEET = 10**10  # A workbook's line is its sheet's number times this, plus the row.
_CHOICES_SHOWN = 20


class AmbiguityError(InputError):
    """A file that can be read in several ways. Setting `option` to one of `candidates` settles it.

    The likeliest come first. There are none where the answer is a number. In a scenario, `section` holds the option.
    """

    def __init__(
        self, message: str, option: str = "", candidates: Sequence[str] = (), section: str = "", question: str = ""
    ) -> None:
        super().__init__(message)
        self.question = question or message  # Without the candidates, for a front end that offers them in a menu.
        self.option = option
        self.candidates = list(candidates)
        self.section = section


@dataclass(frozen=True)
class Caller:
    """Who asks for a series: Python, the command line, or a section of a scenario."""

    kind: Literal["python", "command", "scenario"] = "python"
    section: str = ""
    dimensions: tuple[str, ...] = ()  # What the column should measure, which may single it out.
    timezone: str | None = None  # The zone to assume where the file gives no sign of one.

    def option(self, name: str) -> str:
        """What this caller calls an option."""
        return {"python": name, "command": f"--{name.replace('_', '-')}", "scenario": f"{self.section}.{name}"}[
            self.kind
        ]

    def remedy(self, option: str, value: object) -> str:
        """How this caller sets an option.

        >>> [Caller(kind, "price").remedy("date_order", "day-first") for kind in ("python", "command", "scenario")]
        ["pass date_order='day-first'", 'pass --date-order day-first', 'set price.date_order to day-first']
        """
        if self.kind == "python":
            return f"pass {option}={str(value).title() if value in ('true', 'false') else repr(value)}"
        plain = all(character.isalnum() or character in "_-+=/:." for character in str(value))
        word = value if plain else f'"{value}"'
        return (
            f"pass {self.option(option)} {word}" if self.kind == "command" else f"set {self.option(option)} to {word}"
        )

    def ask(self, option: str, what: str) -> str:
        """How this caller sets an option whose value only they know."""
        if self.kind == "scenario":
            return f"set {self.option(option)} to {what}"
        return f"pass {self.option(option)}{'=...' if self.kind == 'python' else ''} with {what}"


@dataclass
class Request:
    """A file, the options for reading it, and the warnings gathered on the way."""

    path: Path
    options: ReadOptions
    caller: Caller
    warnings: list[Notice] = field(default_factory=list)
    notes: list[Notice] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)  # Names the sheets that a workbook's line numbers refer to.
    sheet_word: str = "sheet"
    row_word: str = "line"

    def continued(self) -> "Request":
        """A copy to which more can be said, leaving a cached reading as it was."""
        return replace(self, warnings=list(self.warnings), notes=list(self.notes))

    def remedy(self, option: str, value: object) -> str:
        return self.caller.remedy(option, value)

    def unless_set(self, option: str, advice: str) -> str:
        """A further sentence of advice on an option, or nothing if the user has already set that."""
        return f" {advice}" if getattr(self.options, option) is None else ""

    def line(self, line: int) -> str:
        """A line of text, or a row of a sheet, as its user would look for it."""
        within = f"{self.row_word} {line % LINES_A_SHEET}"
        return f"{self.sheet_word} {self.sheet_of(line)}, {within}" if self.sheets else within

    def sheet_of(self, line: int) -> str:
        return self.sheets[line // LINES_A_SHEET]

    def say(self, message: str, line: int | None = None) -> str:
        """A message with the place that it is about."""
        return f"{self.path.name}{'' if line is None else ', ' + self.line(line)}: {message}"

    def advice(self, option: str, value: object) -> str:
        """A remedy for a notice, with a scenario's key marked as such."""
        text, key = verbatim(self.remedy(option, value)), self.caller.option(option)
        if self.caller.kind != "scenario":
            return text
        if (declared := field_at(key)) and value in choices(declared.annotation):
            return f"set <{key}> to <{key}={value}>"
        return text.replace(key, f"<{key}>", 1)

    def warn(
        self, message: str, line: int | None = None, *, advice: str = "", audience: Audience = "analyst", kind: str = ""
    ) -> None:
        """`message` is taken verbatim. How a file was read is for the analyst, unless it bears on the answer."""
        if (warning := Notice(verbatim(self.say(message, line)), advice, audience, kind)) not in self.warnings:
            self.warnings.append(warning)

    def note(self, message: str, line: int | None = None, *, advice: str = "") -> None:
        """Say how the file was read, where nothing is amiss."""
        if (note := Notice(verbatim(self.say(message, line)), advice, "analyst")) not in self.notes:
            self.notes.append(note)

    def unused(self, option: str, reason: str) -> None:
        name = f"<{self.caller.option(option)}>" if self.caller.kind == "scenario" else self.caller.option(option)
        warning = Notice(f"{verbatim(self.path.name)}: {name} has no effect, as {reason}.", audience="analyst")
        self.warnings += [warning] * (warning not in self.warnings)

    @property
    def attrs(self) -> dict[str, object]:
        """What there is to say, for a series' `attrs`: as text, and as records."""
        as_text = {"warnings": texts(self.warnings), "notes": texts(self.notes)}
        return as_text | {"notices": self.warnings, "remarks": self.notes}

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(self.say(message, line))

    def ambiguity(
        self, cause: str, option: str, candidates: Sequence[str], line: int | None = None, example: bool = True
    ) -> AmbiguityError:
        """The error for a choice that only the user can make. With no likeliest candidate, none is the `example`."""
        remedy = f"For example, {self.remedy(option, candidates[0])}"
        remedy = remedy if example else f"Then {self.caller.ask(option, 'the right one')}"
        message = f"{cause} Choose from: {listed(candidates)}. {remedy}."
        return AmbiguityError(self.say(message, line), option, candidates, self.caller.section, self.say(cause, line))


def listed(names: Sequence[str], most: int = _CHOICES_SHOWN) -> str:
    """Names for a message, cut short where there are many."""
    rest = len(names) - most
    return ", ".join(map(quoted, names[:most])) + (f" and {rest:,} more" if rest > 0 else "")


def quoted(text: str) -> str:
    """A cell for a message: short, and with no control characters."""
    return repr(str(text) if len(text) <= 80 else f"{text[:77]}...")


def counted(count: int, noun: str) -> str:
    """A number of things.

    >>> counted(1, "gap"), counted(1200, "row")
    ('1 gap', '1,200 rows')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
