"""Any dtype, stride and shape is taken, and bad input gets a clear error."""

import pickle
from fractions import Fraction

import numpy as np
import pandas
import pytest
import xarray
from conftest import FREQUENCY, YAGI, assert_close
from numpy.testing import assert_array_equal

import poynting

DIPOLE = poynting.Dipole(FREQUENCY, 0.7, axis=(1, 2, 3), position=(0.1, 0, 0))
GROUNDED = poynting.Image(poynting.Monopole(FREQUENCY, 0.25))
POINTS = np.arange(1.0, 25).reshape(2, 4, 3)


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


FORMS = {
    **{
        str(kind): lambda array, kind=kind: array.astype(kind)
        for kind in ("f2", "f4", "g", ">f8", "i1", "u8", "c8", "O")
    },
    "list": lambda array: array.tolist(),
    "fractions": lambda array: np.vectorize(Fraction, otypes=[object])(array),
    "fortran": np.asfortranarray,
    "reversed": lambda array: array[::-1, ..., ::-1].copy()[::-1, ..., ::-1],
    "strided": lambda array: np.repeat(array, 2, axis=-1)[..., ::2],
    "unaligned": unaligned,
    "unmasked": np.ma.masked_array,
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_any_dtype_and_stride(form):
    assert_array_equal(DIPOLE.fields(form(POINTS)), DIPOLE.fields(POINTS))
    assert_array_equal(DIPOLE.far_field(form(POINTS % 4), form(POINTS % 7)), DIPOLE.far_field(POINTS % 4, POINTS % 7))
    sources = [poynting.Currents(FREQUENCY, take(POINTS), take(POINTS + 2)) for take in (form, np.array)]
    assert_array_equal(*(source.fields([0, 0, 0]) for source in sources))


@pytest.mark.parametrize(
    "shapes",
    [
        ((), ()),
        ((4,), ()),
        ((), (4,)),
        ((4,), (4,)),
        ((3, 1), (4,)),
        ((4,), (3, 1)),
        ((2, 1, 3), (4, 1)),
        ((3, 4), (4,)),
        ((0,), ()),
    ],
)
@pytest.mark.parametrize("is_spread", [False, True])
def test_angles_broadcast(shapes, is_spread):
    theta, phi = (np.random.default_rng(seed).uniform(0, 3, shape) for seed, shape in enumerate(shapes))
    spread = [array.copy() for array in np.broadcast_arrays(theta, phi)]
    one_by_one = np.vectorize(DIPOLE.far_field, otypes=[complex, complex])(theta, phi)
    assert_close(DIPOLE.far_field(*(spread if is_spread else (theta, phi))), one_by_one, 1e-14)


def test_points_keep_their_shape():
    assert [DIPOLE.fields(np.ones(shape))[1].shape for shape in [(3,), (0, 3), (2, 1, 3)]] == [(3,), (0, 3), (2, 1, 3)]
    assert poynting.Currents(FREQUENCY, POINTS, [0, 0, 1]).electric.tolist() == [[0, 0, 1]] * 8


def test_a_tables_columns_are_found_by_name():
    table = pandas.DataFrame({"z": [3.0, 6], "x": [1, 4], "y": [2, 5]})
    assert_array_equal(DIPOLE.fields(table), DIPOLE.fields(POINTS[0, :2]))
    array = poynting.Array(DIPOLE, table)
    assert_array_equal(
        pickle.loads(pickle.dumps(array)).far_field(1, 1), poynting.Array(DIPOLE, POINTS[0, :2]).far_field(1, 1)
    )


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: DIPOLE.far_field(90, 0),
        lambda: DIPOLE.pattern(phi=np.arange(360)),
        lambda: poynting.GridArray(DIPOLE, (2, 1, 1), (0.2, 0, 0), steer=(1, 60)),
        lambda: poynting.study(poynting.load(YAGI, 145e6, second_opinion=False), {"ahead": 0.3}, toward=(90, 0)),
    ],
)
def test_degrees_for_radians_give_a_warning(attempt):
    with pytest.warns(poynting.PoyntingWarning, match="angles are in radians"):
        attempt()


def test_a_missing_value_stays_missing():
    assert_array_equal(poynting.standing_wave_ratio([100, complex(50, np.nan)]), [2, np.nan])


def test_a_grounded_source_can_slide_and_turn():
    moved = poynting.Placed(GROUNDED, position=(3, 4, 0), x_axis=(1, 1, 0))
    assert_close(moved.fields([3, 6, 1]), GROUNDED.fields([0, 2, 1]), 1e-12)


def test_a_result_cannot_part_from_its_files():
    pattern = DIPOLE.pattern(1, 1)
    with pytest.raises(ValueError, match="read-only"):
        pattern.gain_dbi -= 1
    with pytest.raises(AttributeError, match="cannot be changed"):
        pattern.theta = 0
    pattern.to_xarray()["gain_dbi"] -= 1


def test_a_source_keeps_its_own_arrays():
    positions, place = POINTS.copy(), [0, 0, 1]
    currents, dipole = (
        poynting.Currents(FREQUENCY, positions, [0, 0, 1]),
        poynting.Dipole(FREQUENCY, 0.5, position=place),
    )
    positions[:], place[2] = 0, 5
    assert (currents.positions.max(), dipole.position) == (24, (0, 0, 1))
    with pytest.raises(ValueError, match="read-only"):
        currents.positions[0] = 1
    for source in (dipole, poynting.load(YAGI)):
        with pytest.raises(AttributeError):
            source.frequency = 1e9


REFUSED = [
    (lambda: poynting.Dipole(-1, 0.5), poynting.Error, "frequency"),
    (lambda: poynting.Dipole("145MHz", 0.5), TypeError, "SI units"),
    (lambda: poynting.Dipole(FREQUENCY, np.nan), poynting.Error, "length"),
    (lambda: poynting.Dipole(FREQUENCY, [1, 2]), poynting.Error, "one number"),
    (lambda: poynting.Dipole(FREQUENCY, 0.5, axis=(0, 0, 0)), poynting.Error, "must not be zero"),
    (lambda: poynting.Dipole(FREQUENCY, 0.5, wire_conductivity=1e7), poynting.Error, "wire_radius"),
    (lambda: poynting.Dipole(FREQUENCY, 0.5, medium=4), TypeError, "poynting.Medium"),
    (lambda: poynting.Loop(FREQUENCY, 0.5, 1.5), TypeError, "whole number"),
    (lambda: poynting.Loop(FREQUENCY, 0.5, -1), poynting.Error, "turns"),
    (lambda: poynting.Polyline(FREQUENCY, [[0, 0, 0], [1, 0, 0]], "flat"), poynting.Error, "there are uniform"),
    (lambda: poynting.CircularAperture(FREQUENCY, 1, axis=(1, 0, 0)), poynting.Error, "polarization"),
    (lambda: poynting.Currents(FREQUENCY, np.ones((4, 3)), np.ones((5, 3))), poynting.Error, "broadcast"),
    (lambda: poynting.Currents(FREQUENCY, np.ones((3, 4)), np.ones((3, 4))), poynting.Error, "last axis"),
    (lambda: poynting.Currents(FREQUENCY, np.ones((0, 3)), [0, 0, 1]), poynting.Error, "no current elements"),
    (lambda: poynting.Currents(FREQUENCY, [0, 0, 0], [0, np.inf, 1]), poynting.Error, "element 0"),
    (lambda: poynting.Image(DIPOLE), poynting.Error, "behind the ground"),
    (lambda: poynting.Array(DIPOLE, [0, 0.5, 1]), poynting.Error, "a row of x, y and z"),
    (lambda: poynting.Array(DIPOLE, [[0, 0, 0]], [1, 2, 1]), poynting.Error, "at most a value"),
    (lambda: poynting.Placed(GROUNDED, position=(0, 0, 1)), poynting.Error, "would move with it"),
    (lambda: poynting.Placed(GROUNDED, axis=(1, 0, 0)), poynting.Error, "has a ground"),
    (lambda: DIPOLE.far_field(*(xarray.DataArray([1, 2], dims=name) for name in "ab")), poynting.Error, "names"),
    (lambda: poynting.Dual("dipole"), TypeError, "must be a source"),
    (lambda: poynting.Superposition([DIPOLE, poynting.Dipole(1e8, 1)]), poynting.Error, "differ in frequency"),
    (lambda: poynting.Superposition([]), poynting.Error, "no sources"),
    (lambda: poynting.GridArray(DIPOLE, 8, [1, 0, 0]), poynting.Error, "three numbers"),
    (lambda: poynting.GridArray(DIPOLE, [2, 1, 1], [1, 0, 0], sidelobe_db=-20), poynting.Error, "has no `sidelobe_db`"),
    (lambda: poynting.GridArray(DIPOLE, [10**4] * 3, [1, 1, 1]), poynting.Error, "limit"),
    (lambda: DIPOLE.fields([1j, 0, 0]), TypeError, "must be real"),
    (lambda: DIPOLE.fields([[1, 2, 3], [1, 2]]), poynting.Error, "differ in length"),
    (lambda: DIPOLE.fields([1, None, 3]), TypeError, "numbers"),
    (lambda: DIPOLE.fields(np.ma.masked_less(POINTS, 2)), poynting.Error, "masked"),
    (lambda: DIPOLE.fields([1, 2, 3], tolerance=1), poynting.Error, "tolerance"),
    (lambda: DIPOLE.fields([1, 2, 3], client="127.0.0.1"), TypeError, "distributed.Client"),
    (lambda: DIPOLE.far_field([1, np.nan], 0), poynting.Error, "finite"),
    (lambda: DIPOLE.far_field([1, 2], [1, 2, 3]), poynting.Error, "broadcast"),
    (lambda: DIPOLE.far_field(np.arange(1e5)[:, None], np.arange(1e5)), poynting.Error, "limit"),
    (lambda: DIPOLE.pattern(np.ones((2, 2))), poynting.Error, "shape"),
    (lambda: DIPOLE.pattern(columns=["gain"]), poynting.Error, "there are gain_theta_dbi"),
    (lambda: DIPOLE.pattern().write("pattern.xyz"), poynting.Error, "end the name in"),
    (lambda: DIPOLE.pattern([0, 1, 3]).write("pattern.ffd"), poynting.Error, "even steps"),
    (lambda: DIPOLE.pattern(1).write("pattern.sph"), poynting.Error, "without `theta`"),
    (lambda: DIPOLE.report().write("absent/report.txt"), FileNotFoundError, "folder"),
    (lambda: poynting.load("absent.nec"), FileNotFoundError, "absent.nec"),
    (lambda: poynting.load(YAGI, method="fdtd"), poynting.Error, "galerkin"),
    (lambda: poynting.load(YAGI, set={"directer": 0.4}), poynting.ReadError, "directer"),
    (lambda: poynting.load(YAGI, set={"director": np.inf}), poynting.Error, "finite"),
    (lambda: poynting.load(YAGI, run=2), poynting.Error, "1 run"),
    (lambda: poynting.load(YAGI, []), poynting.Error, "one or more"),
    (lambda: poynting.load(YAGI).sweep(reference=0), poynting.Error, "reference"),
    (lambda: poynting.load(YAGI).optimize({"ahead": (0.1, 0.5)}), poynting.Error, "maximize"),
    (lambda: poynting.load(YAGI).optimize({"ahead": 0.1}, minimize="swr"), poynting.Error, "two bounds"),
    (lambda: poynting.standing_wave_ratio(np.inf), poynting.Error, "finite"),
    (lambda: poynting.threads(0).__enter__(), poynting.Error, "from 1"),
]


@pytest.mark.parametrize(("attempt", "kind", "words"), REFUSED, ids=[words for *_, words in REFUSED])
def test_bad_input_is_refused(attempt, kind, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(kind, match=words):
        attempt()
    assert not list(tmp_path.iterdir())
