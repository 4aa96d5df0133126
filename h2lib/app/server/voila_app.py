"""Voila, set up to serve one notebook to a limited number of visitors, with no outside request."""

import asyncio
import ipaddress
import logging
import os
import re
import secrets
import socket
import tempfile
import time
import webbrowser
from pathlib import Path
from subprocess import Popen
from typing import Any
from urllib.parse import urlencode

from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.base.websocket import WebSocketMixin
from tornado.httputil import url_concat
from tornado.ioloop import IOLoop, PeriodicCallback
from tornado.web import authenticated
from tornado.websocket import WebSocketHandler
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from h2lib.app.server.visitors import Door, Kernels
from h2lib.base.errors import InputError
from h2lib.base.kernel import OwnKernelSpecs

USUAL_PORT = 8866
USUAL_VISITORS = 8  # Each holds about 300 MB.
TOKEN_VARIABLE = "H2_APP_TOKEN"
LARGEST_MESSAGE_BYTES = 64 * 2**20
_OUTSIDE_LINK = re.compile(r'<link[^>]*href="https://[^>]*>')
_AFTER_THE_KERNEL_ID = "{% set cell_count"
_WAITING_PAGE = """<!DOCTYPE html><html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,">
<meta name="viewport" content="width=device-width"><title>Hydrogen station workbook</title>
<body style="margin: 30vh 8vw; text-align: center; font: 16px Helvetica, Arial, sans-serif; color: #26323c">
<h1>Hydrogen station workbook</h1><p role="status">{reason}</p><p style="color: #56636e">{waited}</p>"""


class _Page(TornadoVoilaHandler):
    """The notebook or, until it is this visitor's turn, a page that says why not and asks again."""

    @authenticated
    async def get(self, path: str | None = None) -> None:
        if not path:
            door: Door = self.settings["door"]
            turn = door.queue.ask(self.get_query_argument("turn", None), time.monotonic())
            if refusal := door.refusal(turn):
                status, reason = refusal
                self.set_status(status)
                self.set_header("Cache-Control", "no-store")
                if status != 500:
                    query = {name: self.get_query_argument(name) for name in self.request.query_arguments}
                    pause = 1 if turn.seen - turn.arrived < 10 else 2
                    self.set_header("Refresh", f"{pause}; url={url_concat('./', query | {'turn': turn.name})}")
                waited = f"{turn.seen - turn.arrived:.0f} s so far" * (status != 500)
                self.finish(_WAITING_PAGE.format(reason=reason, waited=waited))
                return
        await super().get(path)

    def should_use_rendered_notebook(self, *_: Any) -> bool:
        return True  # Another theme in the address would otherwise start a kernel that nobody counts.


class _Presence(WebSocketMixin, WebSocketHandler, JupyterHandler):
    """Open for as long as both a page and its kernel live. Whichever goes first ends the other."""

    kernel_id = ""

    @authenticated
    async def get(self, kernel_id: str) -> None:  # type: ignore[override]
        await super().get(kernel_id)

    def open(self, kernel_id: str) -> None:
        super().open()
        pages = self.settings["door"].pages
        if pages.get(kernel_id, self) is None:
            self.kernel_id, pages[kernel_id] = kernel_id, self
        else:
            self.close()

    def on_close(self) -> None:
        IOLoop.current().add_callback(self.settings["door"].end, self.kernel_id)


class _Server(Voila):
    folder: str
    most_visitors: int
    compiler: "Popen[bytes] | None"

    def setup_template_dirs(self) -> None:
        """Voila's own templates, with our script and without their links to an icon font on a CDN."""
        super().setup_template_dirs()
        script = (Path(__file__).parent / "page.js").read_text(encoding="utf-8")
        for name in ("index.html.j2", "page.html"):
            stock = next(path for folder in self.template_paths if (path := Path(folder, name)).exists())
            before, mark, after = _OUTSIDE_LINK.sub("", stock.read_text(encoding="utf-8")).partition(
                _AFTER_THE_KERNEL_ID
            )
            ours = f"{{% raw %}}<script>{script}</script>{{% endraw %}}" if mark else ""
            Path(self.folder, name).write_text(before + ours + mark + after, encoding="utf-8")
        self.template_paths: list[str] = [self.folder, *self.template_paths]

    def init_handlers(self) -> list[Any]:
        *others, (pattern, _, options) = super().init_handlers()
        door = self.app.settings["door"] = Door(self.kernel_manager, options["notebook_path"], self.most_visitors)
        PeriodicCallback(door.look_round, 1000).start()
        return [*others, (r"/presence/([\w-]+)", _Presence), (pattern, _Page, options)]

    def stop(self) -> None:
        """Voila would wait for each kernel to finish its work, and for those that are yet to start."""
        self.kernel_manager.kill_all()
        for task in (tasks := asyncio.all_tasks(self.ioloop.asyncio_loop)):
            task.cancel()
        if tasks:
            self.ioloop.asyncio_loop.run_until_complete(asyncio.wait(tasks, timeout=1))


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def free_port(host: str, wanted: int | None) -> int:
    """The port asked for or, with none asked for, the usual one or any that is free."""
    for port in (USUAL_PORT, 0) if wanted is None else (wanted,):
        try:
            with socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
                return int(probe.getsockname()[1])
        except (OSError, OverflowError) as error:
            cause = error
    raise InputError(f"Cannot listen on {host}, port {port}: {cause}. Choose another with --port or --host.")


def settings(host: str, port: int, token: str, has_equations: bool) -> Config:
    voila: dict[str, Any] = {"ip": host, "port": port, "port_retries": 0, "open_browser": False, "log_level": "ERROR"}
    # On loopback, a request under any other host name is another site's page reaching in.
    voila["tornado_settings"] = {
        "websocket_max_message_size": LARGEST_MESSAGE_BYTES,
        "allow_remote_access": not is_loopback(host),
        "log_function": lambda _: None,  # A request's address may hold the token.
    }
    return Config(
        Voila=voila | ({"token": token} if token else {}),
        VoilaConfiguration={
            "preheat_kernel": True,
            "file_allowlist": [],
            "allow_template_override": "NO",
            "extension_denylist": [] if has_equations else ["@jupyterlab/mathjax-extension"],
            "multi_kernel_manager_class": Kernels,
            "kernel_spec_manager_class": OwnKernelSpecs,
        },
        # A restarted kernel would have no widgets, and its page would go on showing old figures.
        KernelManager={"autorestart": False, "shutdown_wait_time": 2.0},
        VoilaKernelManager={"fill_delay": 1},
    )


def serve(
    notebook: Path,
    *,
    host: str = "127.0.0.1",
    port: int | None = None,
    open_browser: bool = True,
    most_visitors: int = USUAL_VISITORS,
    compiler: "Popen[bytes] | None" = None,
) -> None:
    """Serve a notebook until interrupted, once `compiler` has ended. Beyond loopback, every visitor needs the token."""
    port = free_port(host, port)
    token = os.environ.get(TOKEN_VARIABLE, "").strip() or ("" if is_loopback(host) else secrets.token_urlsafe(24))
    with tempfile.TemporaryDirectory(prefix="h2-app-", ignore_cleanup_errors=True) as folder:
        app = _Server(config=settings(host, port, token, has_equations=notebook.stem != "app"))
        app.folder, app.most_visitors, app.compiler = folder, most_visitors, compiler
        app.connection_dir_root = folder
        logging.getLogger("tornado").setLevel(logging.ERROR)
        app.initialize([str(notebook)])
        name = socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
        address = f"http://{name}:{port}/" + (f"?{urlencode({'token': token})}" if token else "")
        print(f"The app is at {address}\nPress Ctrl+C to stop it.", flush=True)
        app.launch_browser = lambda: webbrowser.open(address)
        app.open_browser = open_browser
        app.start()
