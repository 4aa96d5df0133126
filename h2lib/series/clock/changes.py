"""The marks that clock changes leave in a file: an hour that is missing, one that comes twice, and fillers."""

from dataclasses import dataclass, replace
from datetime import tzinfo
from functools import cached_property

import numpy as np

from h2lib.series.clock.stamps import Stamps
from h2lib.series.clock.zones import changing_zones, repeated, skipped
from h2lib.series.reading import DAY, HOUR, distinct

_FEW, _RARE = 3, 0.02  # Assumed: a pattern is not chance if no more hours show it than these few and this share.
_HOURS_COMPARED = 500  # On either side.


@dataclass(frozen=True)
class Marks:
    """Values in the file's order, with the clock time at which each one's interval starts."""

    clock: np.ndarray
    values: np.ndarray
    # Publishers that number their hours, or stamp their ends, differ by an interval in which they skip or repeat.
    is_loose: bool = False
    midnight: np.ndarray | None = None  # Where intervals are numbered: the start of the day that each counts from.

    @classmethod
    def of(cls, stamps: Stamps, values: np.ndarray) -> "Marks":
        valued = ~np.isnan(values)
        midnight = None if stamps.midnight is None else stamps.midnight[valued]
        marks = cls(stamps.clock[valued], values[valued], stamps.ends or midnight is not None, midnight)
        return replace(marks, clock=marks.clock - marks.step) if stamps.ends else marks

    @cached_property
    def step(self) -> int:
        return int(np.median(np.diff(times))) if len(times := distinct(self.clock)) > 1 else DAY

    @property
    def middles(self) -> np.ndarray:
        return self.clock + self.step // 2

    @cached_property
    def holes(self) -> np.ndarray:
        """The start of each lone hour that is missing."""
        times = distinct(self.clock)
        return times[:-1][np.diff(times) == self.step + HOUR] + self.step

    @cached_property
    def doubles(self) -> np.ndarray:
        """The times in each lone hour that comes twice. Downloads that overlap repeat more than an hour."""
        times, counts = np.unique(self.clock, return_counts=True)
        twice = times[counts > np.median(counts)] if len(times) > 2 else times[:0]
        return twice[~np.isin(twice - HOUR, twice) & ~np.isin(twice + HOUR, twice)]

    def explained(self, zone: tzinfo, later: int = 0) -> int:
        """How many of the missing and doubled times a zone's changes account for, once they are moved `later`."""
        if self.step > HOUR or not (self.holes.size or self.doubles.size):
            return 0
        holes = skipped(self.holes + later, zone) & skipped(self.holes + later + HOUR - self.step, zone)
        return int(holes.sum() + repeated(self.doubles + later, zone).sum())

    def zones_that_fit(self, preferred: tzinfo | None) -> list[tzinfo]:
        """The zones that best explain the marks, or only the preferred one if it is among them."""
        zones = changing_zones(preferred)
        scores = [self.explained(zone) for zone in zones]
        for at in range(1 + bool(preferred)) if self.is_loose else ():  # That one, and the commonest.
            scores[at] = max(scores[at], self.explained(zones[at], self.step))
        best = [zone for zone, score in zip(zones, scores, strict=True) if score == max(scores) > 0]
        return [preferred] if preferred and preferred in best else best

    def show_ends(self, likely: tzinfo | None) -> bool:
        """Whether the marks come an interval late, as they do where stamps end their intervals."""
        for zones in ([likely] if likely else [], changing_zones()):
            starts, ends = (max((self.explained(zone, by) for zone in zones), default=0) for by in (0, -self.step))
            if starts or ends:
                return ends > starts
        return False

    def filled_hours(self, zone: tzinfo) -> np.ndarray:
        """The start of each hour that a zone skips, but that has values."""
        return distinct(self.clock[skipped(self.clock, zone)] // HOUR * HOUR)

    def ignore_changes(self, zone: tzinfo, in_spring: bool = False) -> bool:
        """Whether real values run evenly through every change that they span, as on no local clock."""
        clock, springs = self.clock, self.filled_hours(zone)
        days = distinct(np.append(springs, clock[repeated(clock, zone)]) // DAY) * DAY
        for day in days:
            steps = np.diff(np.sort(clock[(clock >= day) & (clock <= day + DAY + 2 * HOUR)]))
            if not steps.size or np.ptp(steps) or steps[0] > HOUR:
                return False
            if self.midnight is not None and abs(np.sum(self.midnight == day) * self.step - DAY) == HOUR:
                return False
        if not springs.size:
            return bool(days.size) and not in_spring
        # Two equal hours away from the skipped one are too slight a sign to go by, unless the hours are numbered.
        return 2 * sum(self.filler_for(hour, self.is_loose) is not None for hour in springs) <= len(springs)

    def filler_for(self, hour: int, copies_beside: bool = True) -> int | None:
        """The start of the hour that only makes up for a skipped one: that hour, one beside it, or its day's last.

        Its values are zeros, or follow from the hours around, as those of hardly any other hour do.
        """
        ends = [hour - self.step, hour // DAY * DAY + DAY - HOUR] * self.is_loose
        for start in (hour, hour - HOUR, hour + HOUR, *ends):
            shown = self._patterns(start)
            if any(is_rare for kind, is_rare in shown if kind != "copy" or copies_beside or start == hour):
                return int(start)
        return None

    def may_be_filled(self, hour: int) -> bool:
        """Whether a filler would look like the hour's values, as at night in a file of sunlight."""
        return self.filler_for(hour) is not None or any(kind != "mean" for kind, _ in self._patterns(hour))

    def _patterns(self, start: int) -> list[tuple[str, bool]]:
        """Each way of making up values that would give an hour's, and whether it is rare among the other hours."""
        rows, count = np.flatnonzero((self.clock >= start) & (self.clock < start + HOUR)), HOUR // self.step
        if not 0 < len(rows) == count:
            return []
        own = min(rows[0] // count, _HOURS_COMPARED)
        values = self.values[rows[0] - own * count :][: (own + _HOURS_COMPARED) * count]
        hours = values[: len(values) // count * count].reshape(-1, count)
        before, after = (np.pad(hours, ((1, 1), (0, 0)), constant_values=np.nan)[at:][: len(hours)] for at in (0, 2))
        last, first = before[:, -1:], after[:, :1]
        line = last + (first - last) * np.arange(1, count + 1) / (count + 1)
        rounding = next((0.51 / 10**n for n in range(3) if np.array_equal(values, values.round(n))), 0.006)
        patterns = [("zeros", hours == 0), *(("copy", hours == copied) for copied in (before, after, last, first))]
        patterns += [("mean", np.abs(hours - mean) <= rounding) for mean in ((before + after) / 2, line)]
        most = _FEW + _RARE * len(hours)
        return [(kind, fits.all(axis=1).sum() <= most) for kind, fits in patterns if fits[own].all()]
