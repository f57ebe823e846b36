"""Each source against a textbook result, or against the field of one current element."""

import numpy as np
import pytest
from conftest import ETA, EXAMPLES, FREQUENCY, K, assert_close, element_fields, grid_points, quiet

import poynting

POINTS = np.random.default_rng(0).uniform(1, 3, (20, 3))
MOMENT, PLACE = np.array([1, 2j, -0.5]), np.array([0.05, -0.1, 0.12])
ELEMENT = poynting.Currents(FREQUENCY, PLACE, MOMENT)


def assert_fields(source, expected, relative=1e-9, points=POINTS):
    for found, wanted in zip(source.fields(points), expected, strict=True):
        assert_close(found, wanted, relative)


def test_point_sources():
    place = {"position": PLACE, "axis": (0, 2, 0), "current": 3j}
    e, h = element_fields(POINTS, (0, 0.03j, 0), PLACE)
    assert_fields(poynting.HertzianDipole(FREQUENCY, 0.01, **place), (e, h))
    assert_fields(poynting.ShortDipole(FREQUENCY, 0.02, **place), (e, h))
    assert_fields(poynting.MagneticDipole(FREQUENCY, 0.01, **place), (-h, e / ETA**2))
    assert_fields(poynting.Currents(FREQUENCY, PLACE, [0, 0, 0], [0, 0.03j, 0]), (-h, e / ETA**2))
    # A loop of area S is a magnetic dipole of moment jkηIS.
    factor = 1j * K * ETA * 2 * np.pi * 0.001**2 / 0.01
    assert_fields(poynting.SmallLoop(FREQUENCY, 0.001, 2, **place), (-h * factor, e * factor / ETA**2))
    assert_fields(poynting.Loop(FREQUENCY, 0.001, 2, **place), (-h * factor, e * factor / ETA**2), 1e-4)


def test_published_figures():
    dipole = poynting.Dipole(FREQUENCY, 0.5, wire_radius=1e-4).report()
    assert dipole.directivity == pytest.approx(1.641, abs=1e-3)
    assert dipole.impedances == pytest.approx([73.1 + 42.5j], abs=0.05)
    monopole = poynting.Image(poynting.Monopole(FREQUENCY, 0.25)).report()
    assert monopole.gain_dbi == pytest.approx(5.16, abs=0.01)
    assert np.isnan(poynting.Dipole(FREQUENCY, 0.4).report().impedances.imag).tolist() == [True]
    assert poynting.CircularAperture(FREQUENCY, 10).report().sidelobe_db == pytest.approx(-17.6, abs=0.1)


def test_a_medium_shortens_the_wave():
    medium = poynting.Medium(relative_permittivity=4)
    e, h = element_fields(POINTS, MOMENT, PLACE, 2 * K)
    source = poynting.Currents(FREQUENCY, PLACE, MOMENT, medium=medium)
    assert_fields(source, (e / 2, h))
    with quiet():
        assert source.currents().medium == medium


def test_theorems():
    e, h = element_fields(POINTS, MOMENT, PLACE)
    assert_fields(poynting.Scaled(ELEMENT, 2 - 1j), (e * (2 - 1j), h * (2 - 1j)))
    assert_fields(poynting.Dual(ELEMENT), (-ETA * h, e / ETA))
    # x goes to y, y to z, and z to x.
    moved = poynting.Placed(ELEMENT, position=(0, 0, -1), axis=(1, 0, 0), x_axis=(0, 1, 0))
    assert_fields(moved, element_fields(POINTS, np.roll(MOMENT, 1), np.roll(PLACE, 1) + [0, 0, -1]))
    both = poynting.Superposition(source for source in (ELEMENT, poynting.Scaled(ELEMENT, 2)))
    assert_fields(both, (3 * e, 3 * h))


@pytest.mark.parametrize(("wall", "vanishing"), [("electric", 0), ("magnetic", 1)])
def test_a_wall_has_no_tangential_field(wall, vanishing):
    on_wall = POINTS * [0, 1, 1] + [-1, 0, 0]
    field = poynting.Image(ELEMENT, wall, point=(-1, 0, 0), normal=(1, 0, 0)).fields(on_wall)[vanishing]
    assert np.abs(field[:, 1:]).max() < 1e-12 * np.abs(field[:, 0]).max()


def test_soil():
    metal = poynting.Medium(conductivity=1e9)
    assert_fields(poynting.OverSoil(ELEMENT, metal), poynting.Image(ELEMENT).fields(POINTS), 1e-4)
    buried = poynting.InSoil(
        poynting.Placed(ELEMENT, position=(0, 0, -1)), poynting.Medium(relative_permittivity=9, conductivity=0.01)
    )
    (above, below), _ = buried.fields([[1, 1, 1e-7], [1, 1, -1e-7]])
    assert_close(above[:2], below[:2], 1e-4)


def test_arrays():
    offsets, weights = np.array([[0, 0, 0], [0.3, 0, 0.1], [0, -0.4, 0]]), np.array([1, 2j, -1])
    parts = [
        element_fields(POINTS, MOMENT * weight, PLACE + offset) for offset, weight in zip(offsets, weights, strict=True)
    ]
    assert_fields(poynting.Array(ELEMENT, offsets, weights), np.sum(parts, axis=0))
    beam = (1.0, 2.0)
    steered = poynting.Array(ELEMENT, offsets, steer=beam).far_field(*beam)
    assert_close(steered, 3 * np.array(ELEMENT.far_field(*beam)), 1e-12)
    line = poynting.GridArray(
        poynting.HertzianDipole(FREQUENCY, 0.01, axis=(0, 1, 0)),
        [10, 1, 1],
        [0.5, 0, 0],
        taper="chebyshev",
        sidelobe_db=-30,
    )
    assert line.report().sidelobe_db == pytest.approx(-30, abs=0.01)
    with pytest.warns(poynting.PoyntingWarning, match="grating-lobe"):
        poynting.GridArray(poynting.Dipole(FREQUENCY, 0.5), [4, 1, 1], [1.5, 0, 0])


def test_a_loaded_file_takes_a_theorem():
    yagi = poynting.load(EXAMPLES / "yagi.nec", 145e6, method="galerkin")
    turned = poynting.Placed(yagi, x_axis=(0, 1, 0)).report()
    assert turned.peak == pytest.approx({"theta_deg": 90, "phi_deg": 90})
    assert turned.gain_dbi == pytest.approx(yagi.report().gain_dbi, abs=1e-6)
    assert_close(yagi.currents().far_field(1.0, [0.5, 2.0]), yagi.far_field(1.0, [0.5, 2.0]), 1e-8)


def test_fields_on_a_box_and_on_a_sphere():
    side, expected = np.linspace(-0.5, 0.5, 25), element_fields(POINTS, MOMENT, PLACE)
    cube = grid_points(side, side, side)
    faces = cube[np.abs(cube).max(axis=-1) == 0.5]
    box = poynting.HuygensSurface(FREQUENCY, faces, *element_fields(faces, MOMENT, PLACE))
    assert_fields(box, expected, 1e-3)
    assert box.report().data_error < 1e-3
    assert poynting.audit(box).passed
    with pytest.warns(poynting.PoyntingWarning, match="time-convention"):
        poynting.HuygensSurface(FREQUENCY, faces, *np.conj(element_fields(faces, MOMENT, PLACE)))

    cosines, weights = np.polynomial.legendre.leggauss(24)
    cosine, phi = np.meshgrid(cosines, np.arange(48) * np.pi / 24, indexing="ij")
    normals = np.stack([np.sqrt(1 - cosine**2) * np.cos(phi), np.sqrt(1 - cosine**2) * np.sin(phi), cosine], axis=-1)
    fields, areas = element_fields(0.6 * normals, MOMENT, PLACE), 0.36 * weights[:, None] * np.pi / 24
    assert_fields(
        poynting.HuygensSurface(FREQUENCY, 0.6 * normals, *fields, normals=normals, areas=areas), expected, 1e-6
    )


def test_a_planar_scan():
    horn, side = poynting.RectangularAperture(FREQUENCY, 4, 4, taper="cosine"), np.arange(-10, 10.1, 0.4)
    plane = grid_points(side, side, [3])
    with pytest.warns(poynting.PoyntingWarning) as caught:
        scan = poynting.PlanarScan(FREQUENCY, plane, horn.fields(plane, tolerance=1e-5)[0])
    assert "scan-cone" in [warning.message.diagnostic.code for warning in caught]
    assert_close(scan.far_field([0, 0.1, 0.2], 0.3), horn.far_field([0, 0.1, 0.2], 0.3), 0.02)


def test_patterns_and_modes_give_the_near_field():
    theta, phi = np.linspace(0, np.pi, 37), np.linspace(0, 2 * np.pi, 72, endpoint=False)
    sampled = poynting.SampledPattern(FREQUENCY, theta, phi, *ELEMENT.far_field(theta[:, None], phi))
    assert_fields(sampled, element_fields(POINTS, MOMENT, PLACE), 1e-6)
    dipole = poynting.Dipole(FREQUENCY, 0.5, wire_radius=1e-4, wire_conductivity=1e5)
    waves = poynting.SphericalWaves(dipole, tolerance=1e-10)
    assert_fields(waves, dipole.fields(POINTS), 1e-8)
    assert waves.report().efficiency == pytest.approx(dipole.report().efficiency, rel=1e-8)


def test_polarisation():
    turnstile = poynting.Currents(FREQUENCY, [0, 0, 0], [1, -1j, 0])
    pattern = turnstile.pattern([0, np.pi / 2, np.pi], 0, columns=["gain_right_dbi"])
    assert pattern.sense.ravel().tolist() == ["right", "linear", "left"]
    assert 10 ** (pattern.gain_right_dbi.ravel() / 10) == pytest.approx([1.5, 0.375, 0])
    with pytest.raises(AttributeError, match=r'columns=\["gain_left_dbi"\]'):
        _ = pattern.gain_left_dbi
    dataset = turnstile.pattern().to_xarray()
    assert dataset["gain_dbi"].sel(theta_deg=0, phi_deg=45) == pytest.approx(10 * np.log10(1.5))
    assert dataset["e_theta"].dims == ("theta", "phi")


def test_link_figures():
    assert poynting.standing_wave_ratio([25, 50, 150]) == pytest.approx([2, 1, 3])
    assert poynting.mismatch_factor([30 + 40j, 25], [30 - 40j, 50]) == pytest.approx([1, 8 / 9])
    # The free-space loss over 1 km at 1 GHz is 92.45 dB.
    assert 10 * np.log10(poynting.friis(1e9, [[1], [10]], 1, [1e3, 1e4])) == pytest.approx(
        np.array([[-92.45, -112.45], [-82.45, -102.45]]), abs=0.01
    )
    dipole = poynting.Dipole(FREQUENCY, 0.5)
    report = dipole.report()
    strength = poynting.field_strength(FREQUENCY, report.input_power_w, report.directivity, 1e4)
    assert strength == pytest.approx(np.linalg.norm(dipole.fields([1e4, 0, 0])[0]), rel=1e-6)
    assert poynting.effective_area(FREQUENCY, 1.641) == pytest.approx(0.1306, abs=1e-4)


def test_a_point_on_a_source():
    with pytest.raises(poynting.Error, match="lies on a source"):
        ELEMENT.fields(PLACE)
    with pytest.warns(poynting.PoyntingWarning, match="1 point"):
        e, _ = ELEMENT.fields([PLACE, POINTS[0]])
    assert np.isnan(e).all(axis=1).tolist() == [True, False]
    with quiet(), pytest.raises(poynting.Error, match="finite"):
        ELEMENT.fields([POINTS[0], [0, np.nan, 0]])
