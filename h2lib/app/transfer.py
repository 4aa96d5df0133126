"""Buttons that move files between the browser and the kernel. Nothing is served from the server's folders."""

import logging
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from h2lib.base.errors import InputError

LARGEST_UPLOAD_BYTES = 50 * 10**6
_SCRIPT = (Path(__file__).parent / "transfer.js").read_text(encoding="utf-8")


class UploadButton(anywidget.AnyWidget):
    """Calls `receive` with each file's name, its content and whether a scenario follows, or else `refuse`."""

    _esm = _SCRIPT + "export default { render: upload };"
    label = traitlets.Unicode().tag(sync=True)
    multiple = traitlets.Bool().tag(sync=True)
    most_bytes = traitlets.Int(LARGEST_UPLOAD_BYTES, read_only=True).tag(sync=True)

    def __init__(
        self,
        label: str,
        receive: Callable[[str, bytes, bool], None],
        refuse: Callable[[str], None],
        *,
        multiple: bool = False,
    ) -> None:
        super().__init__(label=label, multiple=multiple)

        def arrive(_: object, message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
            name, content = str(message["name"]), b"".join(buffers)
            try:
                if (size := max(message["size"], len(content))) > LARGEST_UPLOAD_BYTES:
                    raise InputError(
                        f"{name} is {size / 1e6:,.0f} MB, and the app takes up to {LARGEST_UPLOAD_BYTES / 1e6:.0f} MB. "
                        "Zip it, or remove the columns and years that you do not need."
                    )
                receive(name, content, bool(message.get("is_with_scenario")))
            except InputError as error:
                refuse(str(error))

        self.on_msg(arrive)


class DownloadButton(anywidget.AnyWidget):
    """Saves the name and content that `make` returns."""

    _esm = _SCRIPT + "export default { render: download };"
    label = traitlets.Unicode().tag(sync=True)

    main = traitlets.Bool().tag(sync=True)

    def __init__(
        self, label: str, make: Callable[[], tuple[str, bytes]], refuse: Callable[[str], None], *, main: bool = False
    ) -> None:
        super().__init__(label=label, main=main)

        def answer(*_: object) -> None:
            name, content = None, b""
            try:
                name, content = make()
            except InputError as error:
                refuse(str(error))
            except Exception as error:  # A widget's callback has nowhere to raise.
                logging.getLogger(__name__).exception("A download failed")
                refuse(f"This file could not be made ({type(error).__name__}). Save the project, which loses nothing.")
            finally:
                self.send({"name": name}, [content])

        self.on_msg(answer)
