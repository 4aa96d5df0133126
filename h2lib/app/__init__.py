"""The stakeholder app: the notebooks' widgets and pages, arranged in tabs."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from h2lib.app.frame import show_app

__all__ = ["show_app"]


def __getattr__(name: str) -> Any:
    """Imported on first use, as the server needs none of the model."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from h2lib.app.frame import show_app

    return show_app
