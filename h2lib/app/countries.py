"""Which of a file's columns is the site's own."""

import re
from collections.abc import Sequence

from h2lib.scenario import Scenario
from h2lib.series.places.areas import country_names


def own_among(scenario: Scenario, columns: Sequence[str]) -> str | None:
    """The one column, if there is just one, that is named after the site's country."""
    if not (names := country_names(scenario.site.country) if scenario.site.country else ()):
        return None
    pattern = "|".join(map(re.escape, names))
    fitting = [column for column in columns if re.match(rf"(?i)(\w+=)?({pattern})", column)]
    fitting = [column for column in fitting if re.fullmatch(f"(?i){pattern}", column)] or fitting  # Zones joined.
    return fitting[0] if len(fitting) == 1 else None
