"""Layered charts that are quick enough to redraw on a slider.

Whenever Altair makes, copies or writes a layered chart, it copies every part of every layer twice.
"""

from inspect import signature
from typing import Any

import altair as alt

_PROPERTIES = signature(alt.LayerChart).parameters.keys() - {"layer", "kwds"}


def layered(*charts: Any) -> alt.LayerChart:
    """As `alt.layer`, for charts that have no title, size or params."""
    whole = alt.LayerChart()
    whole.layer = [layer for each in charts for layer in (each.layer if isinstance(each, alt.LayerChart) else [each])]
    return whole


def _is_plain(chart: Any) -> bool:
    """Whether it is layered, and shares no data or params with its layers."""
    if not isinstance(chart, alt.LayerChart) or chart.data is not alt.Undefined:
        return False
    is_flat = all(isinstance(layer, alt.Chart) for layer in chart.layer)
    return is_flat and all(each.params is alt.Undefined for each in (chart, *chart.layer))


def _without_layers(chart: alt.LayerChart) -> alt.LayerChart:
    return alt.LayerChart(**{name: chart[name] for name in _PROPERTIES})


def shallow_copy(chart: Any) -> Any:
    if not _is_plain(chart):
        return chart.copy(deep=False)
    copy = _without_layers(chart)
    copy.layer = list(chart.layer)
    return copy


def as_dict(chart: Any) -> dict[str, Any]:
    """What `chart.to_dict(validate=False)` gives."""
    if not _is_plain(chart):
        return dict(chart.to_dict(validate=False))
    context: dict[str, Any] = {"datasets": {}}
    layers = [layer.to_dict(validate=False, context={**context, "top_level": False}) for layer in chart.layer]
    return _without_layers(chart).to_dict(validate=False, context=context) | {"layer": layers}
