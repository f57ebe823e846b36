"""Studies on this machine's threads, and their stores."""

import json
import shutil
import signal
from pathlib import Path

import numpy as np
import pandas
import pytest
import xarray
from conftest import EXAMPLES, YAGI, assert_close, quiet, start_script
from numpy.testing import assert_array_equal

import poynting
from poynting._study.question import Question

pytestmark = pytest.mark.usefixtures("unwarned")

SYMBOLS = {"director": [0.44, 0.42, 0.46], "ahead": np.linspace(0.2, 0.4, 4)}
BAND = [144e6, 146e6]


@pytest.fixture
def solved(monkeypatch):
    """The number of designs in each batch that has been solved."""
    counts, answer = [], Question.answer
    monkeypatch.setattr(
        Question, "answer", lambda self, rows, checked: counts.append(len(rows)) or answer(self, rows, checked)
    )
    return counts


@pytest.mark.parametrize("method", ["nec2", "galerkin"])
def test_each_design_is_its_own_sweep(method):
    deck, options = (
        poynting.load(YAGI, method=method, set={"behind": 0.35}),
        {"reference": 75, "columns": ["front_to_back_db"]},
    )
    grid = poynting.study(deck, SYMBOLS, BAND, **options)
    assert grid["gain_dbi"].dims == ("director", "ahead", "frequency")
    for director in SYMBOLS["director"]:
        for ahead in SYMBOLS["ahead"]:
            alone = poynting.load(YAGI, method=method, set={"behind": 0.35, "director": director, "ahead": ahead})
            sweep, design = alone.sweep(BAND, **options), grid.sel(director=director, ahead=ahead)
            assert np.isfinite(sweep.front_to_back_db).all()
            assert_array_equal(design["resistance_ohm"] + 1j * design["reactance_ohm"], sweep.impedance)
            for name in ("swr", "gain_dbi", "efficiency", "front_to_back_db"):
                assert_array_equal(design[name], getattr(sweep, name))


@pytest.mark.parametrize("ground", ["", "GN 1", "GN 0 0 0 0 13 0.005"])
def test_figures_toward_a_direction_are_the_patterns(ground):
    text = "SY h=1\nGW 1 11 0 -0.24 h 0 0.24 h 1mm\nGW 2 11 -0.2 -0.26 h -0.2 0.26 h 1mm\n"
    text += f"GE\nLD 5 0 0 0 1e5\n{ground}\nEX 0 1 6"
    frequencies, columns = np.linspace(280e6, 320e6, 41), ["front_to_back_db", "realized_gain_dbi"]
    grid = poynting.study(
        poynting.load("pair.nec", text=text), {"h": 0.7}, frequencies, toward=(1.2, 0.3), columns=columns
    )
    for index in (0, 7, 23):
        antenna, row = (
            poynting.load("pair.nec", frequencies[index], text=text, set={"h": 0.7}),
            grid.isel(h=0, frequency=index),
        )
        front, back = (
            antenna.pattern(1.2, 0.3).gain_dbi,
            antenna.pattern(1.2 if ground else np.pi - 1.2, 0.3 + np.pi).gain_dbi,
        )
        report = antenna.report()
        assert row["gain_dbi"] == pytest.approx(front.item(), abs=1e-6)
        assert row["front_to_back_db"] == pytest.approx((front - back).item(), abs=1e-4)
        assert row["efficiency"] == pytest.approx(report.efficiency, rel=1e-6)
        mismatch = 10 * np.log10(poynting.mismatch_factor(report.impedances[0]))
        assert row["realized_gain_dbi"] == pytest.approx(front.item() + mismatch, abs=1e-6)


@pytest.mark.parametrize("toward", [None, (np.pi / 2, 0)])
def test_each_design_has_the_check_of_its_power(toward):
    # NEC-2's method loses its balance as the step in the radius grows.
    text = (
        "SY r=1mm\nGW 1 5 0 0 -0.24 0 0 -0.02 1mm\nGW 2 1 0 0 -0.02 0 0 0.02 r\nGW 3 5 0 0 0.02 0 0 0.24 1mm\nEX 0 2 1"
    )
    radii = np.linspace(0.001, 0.00115, 40)
    grid = poynting.study(poynting.load("step.nec", 3e8, text=text), {"r": radii}, toward=toward)
    balances = [poynting.load("step.nec", 3e8, text=text, set={"r": r}).report().power_balance for r in radii]
    expected = [abs(balance - 1) > 0.01 for balance in balances]
    assert ["power-balance" in codes for codes in grid["warnings"].values] == expected
    assert 3 < sum(expected) < 39


def test_a_design_that_fails_loses_no_other():
    with pytest.warns(poynting.PoyntingWarning) as caught:
        grid = poynting.study(YAGI, {"rod": [0.003, -1, 0.002], "director": [0.44, 0]}, 145e6)
    assert "4 of 6 designs failed" in str(caught[0].message)
    assert_array_equal(grid["error"] == "", [[True, False], [False, False], [True, False]])
    assert_array_equal(np.isfinite(grid["swr"][..., 0]), grid["error"] == "")
    with pytest.raises(poynting.Error) as alone:
        poynting.load(YAGI, set={"rod": -1, "director": 0.44})
    assert str(alone.value) == f"{YAGI}: {grid['error'][1, 0].item()}"


def test_wrong_currents_are_not_silent():
    text = (
        (EXAMPLES / "tapered-dipole.nec")
        .read_text()
        .replace("GE", "SY ohms=1\nGE", 1)
        .replace("\nEX", "\nLD 4 1 1 1 ohms 0\nEX")
    )
    with pytest.warns(poynting.PoyntingWarning) as caught:
        poynting.study(poynting.load("tapered.nec", text=text), {"ohms": np.arange(1, 21)})
    assert any(own.message.diagnostic.code == "second-opinion" and "3 of the 3" in str(own.message) for own in caught)


def test_a_sample():
    sample = poynting.Sample.latin_hypercube({"director": (0.4, 0.48), "ahead": (0.2, 0.4)}, 20, seed=4)
    assert sorted(((sample["ahead"] - 0.2) // 0.01).astype(int)) == list(range(20))
    found = poynting.study(YAGI, sample, BAND)
    assert (found["swr"].dims, found["ahead"].dims) == (("design", "frequency"), ("design",))
    alone = poynting.load(YAGI, set={name: values[7] for name, values in sample.items()})
    assert_array_equal(found["swr"][7], alone.sweep(BAND).swr)


def test_a_data_frame_is_a_sample():
    designs = pandas.DataFrame({"ahead": [0.2, 0.3, 0.4], "director": [0.44, 0.45, 0.46]})
    assert poynting.study(YAGI, designs, 145e6).sizes == {"design": 3, "frequency": 1}


def test_equal_designs_are_solved_once(solved):
    found = poynting.study(YAGI, poynting.Sample({"ahead": [0.3, 0.2, 0.3]}), 145e6)
    assert (sum(solved), found["swr"][0]) == (2, found["swr"][2])


def test_a_symbol_that_moves_the_frequency_is_not_mislabelled():
    deck = poynting.load("x.nec", text="SY f=300\nGW 1 11 0 0 -72/f 0 0 72/f 1mm\nEX 0 1 6\nFR 0 1 0 0 f")
    assert ["frequencies" in error for error in poynting.study(deck, {"f": [300, 200]})["error"].values] == [
        False,
        True,
    ]
    assert (poynting.study(deck, {"f": [300, 200]}, 3e8)["error"] == "").all()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"symbols": {"directer": [0.4]}}, "no symbol `directer`"),
        ({"symbols": {"ahead": [0.4], "AHEAD": [0.3]}}, "twice"),
        ({"symbols": {}}, "at least one symbol"),
        ({"symbols": {"ahead": []}}, "one or more"),
        ({"symbols": {"ahead": [np.nan]}}, "finite"),
        ({"symbols": dict.fromkeys(["ahead", "behind", "rod"], range(1000))}, "past the limit"),
        ({"columns": ["gain"]}, "no column"),
        ({"reference": -50}, "reference"),
        ({"frequencies": [0]}, "frequency"),
        ({"deck": EXAMPLES / "dipole.toml"}, "only a NEC deck"),
    ],
)
def test_a_bad_study_is_refused_before_it_starts(arguments, words, solved, tmp_path):
    with pytest.raises(poynting.Error, match=words):
        poynting.study(**{"deck": YAGI, "symbols": SYMBOLS, "store": tmp_path / "store"} | arguments)
    assert not solved and not list(tmp_path.iterdir())


def test_a_store_solves_only_what_is_missing(solved, tmp_path):
    first = poynting.study(YAGI, SYMBOLS, BAND, store=tmp_path)
    xarray.testing.assert_identical(poynting.study(YAGI, SYMBOLS, BAND, store=tmp_path), first)
    assert sum(solved) == 12
    wider = poynting.study(YAGI, {"ahead": SYMBOLS["ahead"], "director": [0.43, 0.44]}, BAND, store=tmp_path)
    # Four are new, and one of the others is now due a second opinion.
    assert sum(solved) == 17
    assert_array_equal(wider["swr"].sel(director=0.44), first["swr"].sel(director=0.44))


def test_a_store_does_not_lose_the_second_opinion(solved, tmp_path):
    poynting.study(YAGI, {"director": [0.44, 0.445, 0.45, 0.455, 0.46]}, 145e6, store=tmp_path)
    told = []
    for _ in range(2):
        part = poynting.study(
            YAGI, {"director": [0.445, 0.455]}, 145e6, store=tmp_path, progress=lambda *now: told.append(now)
        )
        assert (part["warnings"].values[1], sum(solved), told.pop()) == ("second-opinion", 7, (2, 2))


def test_an_interrupted_study_resumes(solved, tmp_path):
    symbols = {"director": np.linspace(0.4, 0.48, 60).tolist(), "ahead": np.linspace(0.2, 0.4, 60).tolist()}
    script = f"""if True:
        import signal, sys, poynting
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def tell(done, total):
            print(done)
        try:
            poynting.study({str(YAGI)!r}, {symbols}, 145e6, store="store", progress=tell)
        except KeyboardInterrupt:
            sys.exit(130)
    """
    with start_script(tmp_path, script) as process:
        told = [int(process.stdout.readline()) for _ in range(2)]
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 130
    resumed = poynting.study(YAGI, symbols, 145e6, store=tmp_path / "store")
    assert 0 < sum(solved) <= 3600 - told[-1]
    xarray.testing.assert_identical(resumed, poynting.study(YAGI, symbols, 145e6))
    assert np.isfinite(resumed["gain_dbi"]).all()


def test_a_store_from_another_study_is_refused(tmp_path):
    poynting.study(YAGI, SYMBOLS, BAND, store=tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for change, words in [
        ({"deck": poynting.load(YAGI, text=YAGI.read_text().replace("510mm", "511mm"))}, "another deck"),
        ({"deck": poynting.load(YAGI, method="galerkin")}, "method"),
        ({"deck": poynting.load(YAGI, set={"rod": 0.002})}, "set"),
        ({"symbols": {"ahead": [0.3]}}, "symbols"),
        ({"frequencies": [144e6]}, "frequencies"),
        ({"toward": (1, 0)}, "toward"),
        ({"reference": 75}, "reference"),
        ({"tolerance": 1e-3}, "tolerance"),
        ({"columns": ["front_to_back_db"]}, "figures"),
    ]:
        with pytest.raises(poynting.Error, match=f"this store is from .*{words}"):
            poynting.study(**{"deck": YAGI, "symbols": SYMBOLS, "frequencies": BAND, "store": tmp_path} | change)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before

    manifest = tmp_path / "study.json"
    for text, words in [(json.dumps(json.loads(manifest.read_text()) | {"version": 2}), "version 2"), ("{", "damaged")]:
        manifest.write_text(text)
        with pytest.raises(poynting.ReadError, match=words):
            poynting.study(YAGI, SYMBOLS, BAND, store=tmp_path)
    manifest.unlink()
    with pytest.raises(poynting.Error, match="not empty"):
        poynting.study(YAGI, SYMBOLS, BAND, store=tmp_path)


@pytest.mark.parametrize(
    "damage", [lambda data: data[:300], lambda data: b"", lambda data: data[:200] + bytes([data[200] ^ 1]) + data[201:]]
)
def test_a_damaged_batch_is_solved_again(damage, tmp_path):
    first = poynting.study(YAGI, SYMBOLS, BAND, store=tmp_path)
    batch = max(tmp_path.glob("batch-*"), key=lambda path: path.stat().st_size)
    batch.write_bytes(damage(batch.read_bytes()))
    with pytest.warns(poynting.PoyntingWarning) as caught:
        xarray.testing.assert_identical(poynting.study(YAGI, SYMBOLS, BAND, store=tmp_path), first)
    assert batch.name in str(caught[0].message)


def test_a_store_of_version_1_opens(solved, tmp_path):
    shutil.copytree(Path(__file__).with_name("data"), tmp_path / "data")
    arguments = tmp_path / "data/dipole.nec", {"half": [0.23, 0.24, 0, 0.9]}
    stored = poynting.study(*arguments, store=tmp_path / "data/store-1")
    assert not solved
    with quiet():
        fresh = poynting.study(*arguments)
    assert_close(stored["swr"].values[[0, 1, 3]], fresh["swr"].values[[0, 1, 3]], 1e-3)
    assert ("line 3" in stored["error"].values[2], "long-segments" in stored["warnings"].values[3]) == (True, True)


def test_a_dataset_can_be_saved(tmp_path):
    grid = poynting.study(YAGI, {"rod": [0.003, -1]}, BAND, toward=(1, 0))
    grid.to_netcdf(tmp_path / "grid.nc", engine="scipy")
    xarray.testing.assert_equal(xarray.load_dataset(tmp_path / "grid.nc", engine="scipy"), grid)
