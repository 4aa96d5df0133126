from threading import Event
from types import SimpleNamespace

import ipywidgets as widgets
import pytest

from h2lib.invest.batch.workers import InProcess


@pytest.fixture(autouse=True)
def _callbacks_raise_and_jobs_run_at_once(monkeypatch):
    monkeypatch.setattr(widgets.widget, "_show_traceback", lambda function: function)
    monkeypatch.setattr(
        widgets.CallbackDispatcher, "__call__", lambda self, *given: [each(*given) for each in self.callbacks]
    )

    def thread(target, args, daemon):
        return SimpleNamespace(start=lambda: target(*args))

    monkeypatch.setattr("h2lib.app.job.threading", SimpleNamespace(Thread=thread, Event=Event))
    monkeypatch.setattr("h2lib.invest.batch.runner.choose_workers", lambda *_: InProcess())  # Quicker to start.
