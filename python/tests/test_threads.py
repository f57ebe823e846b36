"""The GIL is free during a computation, Ctrl-C ends it, and threads and forks change no result."""

import multiprocessing
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from conftest import FREQUENCY, YAGI, start_script
from numpy.testing import assert_array_equal

import poynting

# Each of these would take many minutes, so a test ends only if the work does.
ENDLESS = {
    "a sum": """
        random = np.random.default_rng(0)
        cloud = poynting.Currents(3e8, random.uniform(-1e4, 1e4, (2_000_000, 3)), [0, 0, 1])
        points = random.uniform(-1e4, 1e4, (250_000, 3))
        work = lambda: cloud.fields(points)
    """,
    "a solution": """
        model, random = poynting.Model(), np.random.default_rng(0)
        for x in range(600):
            model.add_wire([x, 0, 0], [x, 0, random.uniform(0.4, 0.5)], 1e-3, 11)
        model.add_feed(3)
        antenna = lambda: poynting.Antenna.sweep(model.solve(3e8), np.geomspace(1e7, 3e8, 10_000))
        work = antenna
    """,
    "a user's function": """
        def slow(points):
            time.sleep(0.05)
            return points, points
        source = poynting.FunctionSource(3e8, slow, 1)
        work = lambda: [poynting.audit(source) for _ in range(10_000)]
    """,
    "a search": f"""
        yagi = poynting.load({str(YAGI)!r}, method="galerkin")
        symbols = dict.fromkeys(["driven", "director", "reflector", "ahead", "behind"], (0.2, 0.6))
        work = lambda: yagi.optimize(symbols, maximize="front_to_rear_db", seconds=3600)
    """,
}


@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c_ends_the_work_while_other_threads_run(name, tmp_path):
    script = f"""if True:
        import signal, threading, time, warnings
        import numpy as np, poynting
        warnings.simplefilter("ignore")
        signal.signal(signal.SIGINT, signal.default_int_handler)
        {ENDLESS[name]}
        # This thread can speak only if the work has let go of the GIL.
        threading.Timer(1, print, ["working"]).start()
        try:
            work()
        except KeyboardInterrupt as interrupt:
            print(type(interrupt).__name__, len(getattr(interrupt, "optimum", np).__dict__.get("symbols", [])))
        print(round(poynting.Dipole(299792458, 0.5).report().gain_dbi, 2))
    """
    with start_script(tmp_path, script) as process:
        try:
            assert process.stdout.readline() == "working\n"
            process.send_signal(signal.SIGINT)
            lines = process.communicate(timeout=60)[0].splitlines()
        finally:
            process.kill()
    assert lines == ["SearchInterrupted 5" if name == "a search" else "KeyboardInterrupt 0", "2.15"]


def far_field(seed):
    random = np.random.default_rng(seed)
    cloud = poynting.Currents(FREQUENCY, random.uniform(-2, 2, (3000, 3)), [0, 0, 1])
    return cloud.far_field(np.linspace(0, 3, 90)[:, None], np.linspace(0, 6, 90))[0]


def test_any_number_of_threads_gives_the_same_bits():
    expected = [far_field(seed) for seed in range(6)]
    with poynting.threads(1):
        assert_array_equal(far_field(0), expected[0])
    with poynting.threads(5):
        assert_array_equal(far_field(0), expected[0])
    with ThreadPoolExecutor(6) as pool:
        assert_array_equal(list(pool.map(far_field, range(6))), expected)


def test_one_thread_means_one():
    with poynting.threads(1):
        clock, processor = time.perf_counter(), time.process_time()
        for seed in range(40):
            far_field(seed)
        # This is no measure of speed: one thread cannot spend more time than has passed.
        assert time.process_time() - processor < 1.2 * (time.perf_counter() - clock)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_compute():
    expected = far_field(0)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert_array_equal(pool.map_async(far_field, [0, 0]).get(timeout=60), [expected] * 2)
