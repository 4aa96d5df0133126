"""Real processes, and a real Dask cluster on loopback."""

import os
import socket
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pandas as pd
import psutil
import pytest

from h2lib import InputError
from h2lib.invest import sweep, uncertainty
from h2lib.invest.batch import jobs, workers
from tests.batch.small import small, write_prices
from tests.waiting import all_end, wait_until

pytestmark = pytest.mark.slow

VALUES = {"economics.capital_subsidy": [0, 0.5], "wind.rated_kw": [-1, 400, 800, 1200, 1600], "pv.rated_kw": [0, 900]}
UNGUARDED_SCRIPT = """
import sys
from h2lib import load_scenario
from h2lib.invest import sweep
print("started")
scenario = load_scenario("starter", {"time.days": 7, "control": {"strategy": "myopic"}, "economics.lifetime.years": 1})
sweep(scenario, {"wind.rated_kw": range(100_000)}, workers=2, folder=sys.argv[1])
"""


def test_results_are_identical_for_any_number_of_workers_and_from_a_thread(tmp_path):
    def both(count):
        options = {"workers": count, "folder": tmp_path / str(count)}
        return sweep(small(), VALUES, **options), uncertainty(small(), {"demand": 0.3}, draws=8, **options).draws

    with ThreadPoolExecutor(1) as thread:
        for one, two in zip(both(1), thread.submit(both, 2).result(), strict=True):
            pd.testing.assert_frame_equal(one, two, check_exact=True)


def test_a_case_that_ends_its_process_is_recorded_and_the_rest_go_on(tmp_path, monkeypatch):
    def fragile(job):
        if job.data["wind"]["rated_kw"] == 800:
            os._exit(1)
        return jobs.run_job(job)

    monkeypatch.setattr(workers, "run_job", fragile)
    table = sweep(small(), {"wind.rated_kw": [400, 800, 1200, 1600]}, workers=2, folder=tmp_path)
    assert ["died" in error for error in table["error"]] == [False, True, False, False]
    assert table["npv"].notna().sum() == 3


def saved(folder):
    try:
        with closing(sqlite3.connect(f"file:{folder / 'runs.sqlite'}?mode=rw", uri=True)) as database:
            return database.execute("SELECT count(*) FROM runs").fetchone()[0]
    except sqlite3.OperationalError:
        return 0


def test_a_killed_script_resumes_with_nothing_lost_or_repeated(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED_SCRIPT)
    with (tmp_path / "out.txt").open("w") as out:
        script = subprocess.Popen(
            [sys.executable, "-u", tmp_path / "script.py", tmp_path], stdout=out, stderr=subprocess.DEVNULL
        )
    try:
        wait_until(lambda: saved(tmp_path) >= 10 or script.poll() is not None)
        children = psutil.Process(script.pid).children()
    finally:
        script.kill()
        script.wait()
    finished = saved(tmp_path)
    assert finished >= 10
    assert (tmp_path / "out.txt").read_text() == "started\n"  # No worker ran the script again.
    values = {"wind.rated_kw": range(finished + 40)}
    resumed = sweep(small(), values, workers=1, folder=tmp_path)
    assert resumed.attrs["simulated"] == 40
    assert resumed.equals(sweep(small(), values, workers=1, folder=tmp_path / "afresh"))
    assert all_end(children)


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=2, processes=True, **loopback) as local:
        yield local


def test_a_cluster_gives_the_same_table_without_the_senders_disk(cluster, tmp_path):
    def hide(folder):
        def refuse(event, arguments):
            if event == "open" and str(arguments[0]).startswith(folder):
                raise FileNotFoundError(arguments[0])

        sys.addaudithook(refuse)

    with cluster.get_client() as client:
        client.run(hide, str(tmp_path))
    scenario = small(price__file=write_prices(tmp_path / "prices.csv", 40))
    remote = sweep(scenario, VALUES, scheduler=cluster.scheduler_address, folder=tmp_path / "remote")
    assert remote.attrs["simulated"] == 8
    pd.testing.assert_frame_equal(remote, sweep(scenario, VALUES, workers=1, folder=tmp_path), check_exact=True)


def test_a_cluster_with_other_code_is_refused(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "code_digest", lambda: "other")
    with pytest.raises(InputError, match="Install the same one"):
        sweep(small(), {"wind.rated_kw": [1, 2]}, scheduler=cluster.scheduler_address, folder=tmp_path)


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:  # Bound, so that nothing else has the port, but not listening.
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            sweep(small(), VALUES, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}", folder=tmp_path)


def test_without_dask_the_remedy_is_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="pip install"):
        sweep(small(), VALUES, scheduler="unused", folder=tmp_path)


@pytest.fixture
def bare_cluster():
    """A scheduler with no workers."""
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with distributed.LocalCluster(n_workers=0, protocol="tcp://", **loopback) as local:
        yield local


def test_a_cluster_with_no_workers_says_so_at_once_and_then_gives_up(bare_cluster, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(workers, "NO_WORKER_SECONDS", 0)
    with pytest.raises(InputError, match="no workers"):
        sweep(small(), VALUES, scheduler=bare_cluster.scheduler_address, folder=tmp_path)
    assert "waiting" in capsys.readouterr().err


@pytest.mark.parametrize(("loss", "message"), [("scheduler", "was lost"), ("workers", "no workers")])
def test_a_batch_under_way_notices_a_loss(bare_cluster, tmp_path, monkeypatch, loss, message):
    real_threads, real_submit = workers.Cluster._threads, workers.Cluster.submit

    def submit_then_lose(cluster, job):
        outcome = real_submit(cluster, job)
        monkeypatch.setattr(workers.Cluster, "_threads", real_threads)
        if loss == "scheduler":
            bare_cluster.close()
        return outcome

    monkeypatch.setattr(workers, "NO_WORKER_SECONDS", 0)
    monkeypatch.setattr(workers, "SILENT_SECONDS", 2 if loss == "scheduler" else 300)
    monkeypatch.setattr(workers.Cluster, "_threads", lambda _: 1)
    monkeypatch.setattr(workers.Cluster, "submit", submit_then_lose)
    with pytest.raises(InputError, match=message):
        sweep(small(), {"wind.rated_kw": [1]}, scheduler=bare_cluster.scheduler_address, folder=tmp_path)
