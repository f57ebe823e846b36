"""Studies and fields on a real scheduler and real workers, all on the loopback address."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack

import dask
import numpy as np
import pytest
import xarray
from conftest import FREQUENCY, YAGI, assert_close, element_fields
from distributed import Client
from numpy.testing import assert_array_equal

import poynting

pytestmark = pytest.mark.usefixtures("unwarned")


@pytest.fixture
def cluster(tmp_path):
    """A client, and the processes of its two workers, which are started as the manual shows."""
    address, common = str(tmp_path / "scheduler.json"), ["--host", "127.0.0.1", "--no-dashboard"]
    common += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", address]
    with ExitStack() as stack:

        def start(*arguments):
            line = [sys.executable, "-m", "dask", *arguments, *common]
            process = stack.enter_context(subprocess.Popen(line, cwd=tmp_path, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        workers = [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
        client = stack.enter_context(Client(scheduler_file=address, timeout=120, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield client, workers


def test_a_study_survives_the_death_of_a_worker(cluster, tmp_path):
    client, workers = cluster
    symbols = {"director": np.linspace(0.4, 0.48, 60), "ahead": [*np.linspace(0.2, 0.4, 59), 0]}
    # The workers cannot open this name, so the deck must travel with the tasks.
    deck, at_death = poynting.load("unsaved.nec", text=YAGI.read_text()), []

    def kill_a_busy_worker(done, total):
        if at_death or done < 60:
            return
        for address, tasks in client.processing().items():
            if tasks and not at_death:
                process = client.run(os.getpid, workers=[address])[address]
                next(worker for worker in workers if worker.pid == process).kill()
                at_death.append(done / total)

    shared = poynting.study(deck, symbols, 145e6, client=client, store=tmp_path / "store", progress=kill_a_busy_worker)
    assert at_death[0] < 0.9
    assert len(client.nthreads()) == 1
    xarray.testing.assert_identical(shared, poynting.study(deck, symbols, 145e6))
    assert np.isfinite(shared["gain_dbi"][:, :-1]).all()
    assert 4 < len(list((tmp_path / "store").iterdir())) < 200


def test_fields_are_shared_out(cluster):
    client, _ = cluster
    points = np.random.default_rng(0).uniform(1, 2, (40, 100, 3))
    points[3, 5] = points[30, 7] = points[31, 8] = 0
    points[:20] *= -1
    with pytest.warns(poynting.PoyntingWarning, match="^3 point") as caught:
        e, h = poynting.Currents(FREQUENCY, [0, 0, 0], [0, 0, 1]).fields(points, client=client)
    assert len(caught) == 1
    is_empty = ~points.any(axis=-1)
    assert_array_equal(np.isnan(e).any(axis=-1), is_empty)
    assert_close(h[~is_empty], element_fields(points[~is_empty])[1], 1e-9)

    yagi = poynting.load(YAGI, 145e6)
    for places in (points + 3, [1, 2, 3], np.empty((0, 3))):
        assert_close(yagi.fields(places, client=client), yagi.fields(places), 1e-9)
    with pytest.raises(poynting.Error, match="finite"):
        yagi.fields(points * np.nan, client=client)
    client.close()
    with pytest.raises(poynting.Error, match="closed"):
        yagi.fields(points, client=client)


def test_a_task_takes_one_thread_and_an_interrupt_leaves_none(cluster):
    client, _ = cluster

    def interrupt(done, _):
        if done > 100:
            raise KeyboardInterrupt

    def thread_times():
        import psutil

        return {thread.id: thread.user_time for thread in psutil.Process().threads()}

    with pytest.raises(KeyboardInterrupt):
        poynting.study(YAGI, {"ahead": np.linspace(0.2, 0.4, 100_000)}, 145e6, client=client, progress=interrupt)
    deadline = time.monotonic() + 60
    while any(client.processing().values()) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not any(client.processing().values())

    before = client.run(thread_times)
    poynting.study(YAGI, {"ahead": np.linspace(0.2, 0.4, 4000)}, 145e6, client=client)
    for address, times in client.run(thread_times).items():
        most, second, *_ = sorted((own - before[address].get(thread, 0) for thread, own in times.items()), reverse=True)
        assert second < 0.4 * most


def test_a_design_that_kills_its_workers_loses_no_other(tmp_path):
    from distributed import WorkerPlugin

    class Poison(WorkerPlugin):
        def setup(self, worker):
            from poynting._study.question import Question

            answer = Question.answer
            Question.answer = lambda own, rows, checked: os._exit(1) if 0.3 in rows else answer(own, rows, checked)

    symbols, local = {"ahead": [0.2, 0.25, 0.3, 0.35, 0.4, 0.45]}, {"host": "127.0.0.1", "dashboard_address": None}
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 1}),
        Client(n_workers=1, threads_per_worker=1, silence_logs=50, **local) as client,
    ):
        client.register_plugin(Poison())
        found = poynting.study(YAGI, symbols, 145e6, client=client, store=tmp_path)
    assert ["died" in error for error in found["error"].values] == [False, False, True, False, False, False]
    assert (poynting.study(YAGI, symbols, 145e6, store=tmp_path)["error"] == "").all()
