"""A box to type in, which says beside itself what it could not read, and asks where there are two readings."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from h2lib.base.errors import InputError
from h2lib.ui.typed import Scale, UnclearError


def discard(widget: widgets.Widget) -> None:
    """Close a widget and everything in it, which the kernel would otherwise keep."""
    for part in (*getattr(widget, "children", ()), getattr(widget, "layout", None), getattr(widget, "style", None)):
        if isinstance(part, widgets.Widget):
            discard(part)
    widget.close()


def replace_children(box: widgets.Box, children: list[widgets.Widget]) -> None:
    old, box.children = box.children, children
    for child in old:
        if child not in children:
            discard(child)


def button(label: str, action: Callable[[], object], *, main: bool = False, tooltip: str = "") -> widgets.Button:
    made = widgets.Button(description=label, button_style="primary" if main else "", tooltip=tooltip or label)
    made.on_click(lambda _: action())
    return made


def row(*parts: widgets.Widget) -> widgets.Box:
    """Widgets side by side, wrapping on a narrow screen."""
    return widgets.Box(parts).add_class("h2-row")


def grid(*parts: widgets.Widget) -> widgets.Box:
    """Widgets in as many columns as fit."""
    return widgets.Box(parts).add_class("h2-grid")


class Entry(widgets.Box):
    """`read` turns the text into a value, or raises an InputError. `write` turns a value into text."""

    def __init__(
        self,
        label: str,
        read: Callable[[str, Any], Any],
        write: Callable[[Any], str],
        accept: Callable[[Any], None] = lambda _: None,
        placeholder: str = "",
    ) -> None:
        self.box = widgets.Text(description=label, placeholder=placeholder, continuous_update=False)
        super().__init__([self.box])
        self.add_class("h2-entry")
        self._value: Any = None
        self._read, self._write, self._accept = read, write, accept
        self._is_showing = False
        self._remark: widgets.Widget | None = None
        self.box.observe(self._typed, "value")

    @classmethod
    def of(cls, label: str, scale: Scale, value: float | None = None, **options: Any) -> "Entry":
        """For one figure, or none."""
        entry = cls(label, lambda text, now: scale.read(text, now) if text.strip() else None, scale.text, **options)
        entry.show(value)
        return entry

    @property
    def value(self) -> Any:
        """Setting it is the same as typing it."""
        return self._value

    @value.setter
    def value(self, value: Any) -> None:
        self._take(value)

    @property
    def is_settled(self) -> bool:
        """False while the box holds text that has not been taken."""
        return self._remark is None

    def show(self, value: Any) -> None:
        """A question that is still open stays, unless the value itself has changed."""
        if self.is_settled or value != self.value:
            self._say(None)
            self._value, self._is_showing = value, True
            self.box.value = "" if value is None else self._write(value)
            self._is_showing = False

    def _typed(self, _: object) -> None:
        if self._is_showing:
            return
        try:
            value = self._read(self.box.value, self.value)
        except UnclearError as error:
            # Without separators, which are what is in doubt.
            answers = [button(self._write(each).replace(",", ""), partial(self._take, each)) for each in error.readings]
            self._say(row(_alert(error), *answers))
        except InputError as error:
            self._say(row(_alert(error)))
        else:
            self._take(value)

    def _take(self, value: Any) -> None:
        self._say(None)
        self.show(value)
        self._accept(value)

    def _say(self, remark: widgets.Widget | None) -> None:
        if remark is not self._remark:
            kept = [child for child in self.children if child is not self._remark]
            self._remark = remark and remark.add_class("h2-remark")
            replace_children(self, [*kept, remark] if remark else kept)


def _alert(error: InputError) -> widgets.HTML:
    return widgets.HTML(f'<span role="alert">{escape(str(error))}</span>')
