"""Python and the command give the same bits, and the same files."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import EXAMPLES, YAGI, command, command_json, command_table
from numpy.testing import assert_array_equal

import poynting

pytestmark = pytest.mark.usefixtures("unwarned")

FILES = [
    *((path.name, {}, []) for path in sorted(EXAMPLES.iterdir()) if path.suffix in (".toml", ".nec", ".sph")),
    ("yagi-145MHz.csv", {"frequency": 145e6, "power": 100}, ["--frequency=145MHz", "--power=100W"]),
    (
        "yagi.nec",
        {"frequency": 145e6, "set": {"director": 0.44, "ahead": "310mm"}, "method": "galerkin", "accuracy": 0.002},
        ["--frequency=145MHz", "--set=director=0.44", "--set=ahead=310mm", "--method=galerkin", "--accuracy=0.002"],
    ),
]
each_file = pytest.mark.parametrize(("name", "options", "flags"), FILES, ids=[name for name, *_ in FILES])


def complex_column(table, name):
    return np.stack([table[f"{name}_re"], table[f"{name}_im"]], axis=-1).view(complex).ravel()


@each_file
def test_report(name, options, flags):
    assert poynting.load(EXAMPLES / name, **options).report().to_dict() == command_json(
        "report", EXAMPLES / name, *flags
    )


@each_file
def test_pattern_and_fields(name, options, flags):
    antenna, theta, phi = poynting.load(EXAMPLES / name, **options), np.arange(0, 181, 7.5), np.arange(0, 360, 15)
    table = command_table(
        "pattern", EXAMPLES / name, *flags, "--theta=0:180:7.5", "--phi=0:345:15", "--with=gain_co_dbi"
    )
    e_theta, e_phi = antenna.far_field(np.radians(theta)[:, None], np.radians(phi))
    pattern = antenna.pattern(np.radians(theta), np.radians(phi), columns=["gain_co_dbi"])
    for found in (e_theta, pattern.e_theta):
        assert_array_equal(found.ravel(), complex_column(table, "e_theta"))
    assert_array_equal(e_phi.ravel(), complex_column(table, "e_phi"))
    assert np.isfinite(e_theta).all()
    for column in ("gain_dbi", "directivity_dbi", "axial_ratio_db", "sense", "gain_co_dbi"):
        assert_array_equal(getattr(pattern, column).ravel(), table[column])
    assert_array_equal(np.degrees(pattern.tilt).ravel(), table["tilt_deg"])

    table = command_table("field", EXAMPLES / name, *flags, "--x=3:6:1", "--y=7", "--z=60,70")
    e, h = antenna.fields(np.stack([table[axis] for axis in "xyz"], axis=-1))
    assert np.isfinite(e).all()
    for field, letter in ((e, "e"), (h, "h")):
        assert_array_equal(field.T, [complex_column(table, letter + axis) for axis in "xyz"])


def test_the_fast_sums(tmp_path):
    random = np.random.default_rng(1)
    cloud = poynting.Currents(3e8, random.uniform(-2, 2, (20_000, 3)), random.normal(size=(20_000, 6)).view(complex))
    cloud.write(tmp_path / "cloud.csv")
    flags = [tmp_path / "cloud.csv", "--frequency=3e8", "--tolerance=1e-6"]
    e_theta, _ = cloud.far_field(*np.radians(np.mgrid[0:181, 0:360]), tolerance=1e-6)
    assert_array_equal(e_theta.ravel(), complex_column(command_table("pattern", *flags), "e_theta"))
    table = command_table("field", *flags, "--x=3:5:0.1", "--y=-1:1:0.05", "--z=-1:1:0.1")
    e, _ = cloud.fields(np.stack([table[axis] for axis in "xyz"], axis=-1), tolerance=1e-6)
    assert_array_equal(e[:, 0], complex_column(table, "ex"))


@pytest.mark.parametrize("method", ["nec2", "galerkin"])
def test_sweep(method):
    table = command_table(
        "sweep",
        YAGI,
        f"--method={method}",
        "--frequency=140MHz:150MHz:0.25MHz",
        "--reference=75",
        "--with=front_to_back_db",
    )
    sweep = poynting.load(YAGI, method=method).sweep(table["frequency_hz"], reference=75, columns=["front_to_back_db"])
    assert_array_equal(sweep.impedance, table["resistance_ohm"] + 1j * table["reactance_ohm"])
    for column in ("swr", "gain_dbi", "efficiency", "front_to_back_db"):
        assert np.isfinite(table[column]).all()
        assert_array_equal(getattr(sweep, column), table[column])


def test_audit():
    assert poynting.audit(poynting.load(YAGI)).to_dict() == command_json("audit", YAGI)


def test_optimum(tmp_path):
    flags = ["--vary=director=0.4:0.48", "--vary=ahead=0.1:0.6", "--maximize=gain_dbi", "--require=swr<=2"]
    flags += ["--toward=90,0", "--evaluations=60", "--seed=3", "--frequency=145MHz", "-o", tmp_path / "theirs.nec"]
    optimum = poynting.load(YAGI, 145e6).optimize(
        {"director": (0.4, 0.48), "ahead": (0.1, 0.6)},
        maximize="gain_dbi",
        require=["swr<=2"],
        toward=(np.pi / 2, 0),
        evaluations=60,
        seed=3,
    )
    assert optimum.to_dict() == command_json("optimize", YAGI, *flags)
    optimum.write(tmp_path / "ours.nec")
    assert (tmp_path / "ours.nec").read_bytes() == (tmp_path / "theirs.nec").read_bytes()
    assert optimum.met
    assert optimum.antenna.symbols.items() >= optimum.symbols.items()
    assert optimum.antenna.sweep().swr[0] == pytest.approx(optimum.figures["swr"], rel=1e-9)


@pytest.mark.parametrize(
    ("result", "extension"),
    [
        *(("pattern", extension) for extension in ("csv", "svg", "png", "msi", "ffd", "ffs", "cut", "sph")),
        *(("sweep", extension) for extension in ("csv", "svg", "png", "s1p")),
        *(("report", extension) for extension in ("txt", "json", "html")),
        ("currents", "csv"),
    ],
)
def test_files(result, extension, tmp_path):
    ours, theirs = tmp_path / f"ours.{extension}", tmp_path / f"theirs.{extension}"
    getattr(poynting.load(YAGI), result)().write(ours)
    command(result, YAGI, "-o", theirs)
    assert ours.read_bytes() == theirs.read_bytes()
    assert sorted(tmp_path.iterdir()) == [ours, theirs]


@pytest.mark.parametrize(("extension", "flags"), [("msi", []), ("cut", ["--theta=0:60:5", "--phi=0:350:10"])])
def test_a_partial_pattern(extension, flags, tmp_path):
    path = tmp_path / f"part.{extension}"
    command("pattern", YAGI, *flags, "-o", path)
    antenna = poynting.load(path, 144e6)
    assert antenna.report().to_dict() == command_json("report", path, "--frequency=144MHz")
    table = command_table("pattern", path, "--frequency=144MHz", "--theta=30,90", "--phi=0,10")
    assert_array_equal(antenna.pattern(np.radians([30, 90]), np.radians([0, 10])).gain_dbi.ravel(), table["gain_dbi"])
    assert np.nanmax(antenna.pattern().gain_dbi) == pytest.approx(antenna.report().gain_dbi)
    antenna.pattern().write(tmp_path / "again.csv")
    assert (tmp_path / "again.csv").read_text() == command("pattern", path, "--frequency=144MHz").stdout
    with pytest.raises(poynting.Error, match="no source"):
        antenna.fields([1, 2, 3])


def built_like_the_examples():
    half = 0.5 * 299_792_458 / 146e6
    soil = poynting.Medium(relative_permittivity=13, conductivity=5e-3)
    beam = {"taper": "chebyshev", "sidelobe_db": -25, "steer": np.radians([90, 60])}
    horn = {"taper": "cosine", "field": 1000, "axis": [1, 0, 0], "width_axis": [0, 1, 0], "polarization": [0, 0, 1]}
    yield "dipole", poynting.Dipole(146e6, half, wire_radius=1e-3, wire_conductivity=5.8e7)
    yield "array", poynting.GridArray(poynting.Dipole(146e6, half), (8, 1, 1), (half, 0, 0), **beam)
    yield (
        "soil",
        poynting.OverSoil(
            poynting.Dipole(14.074e6, 10.1, axis=[0, 1, 0], position=[0, 0, 1.5], wire_radius=1e-3), soil
        ),
    )
    yield "monopole", poynting.Image(poynting.Monopole(7.1e6, 0.25 * 299_792_458 / 7.1e6, wire_radius=0.01))
    yield "wire", poynting.Polyline(28e6, [[0, 0, 0], [5 * (299_792_458 / 28e6), 0, 0]], "travelling")
    yield "rectangular-aperture", poynting.RectangularAperture(10e9, 0.12, 0.09, **horn)
    yield "loop", poynting.Loop(433e6, 0.7 * (299_792_458 / 433e6), wire_radius=2e-3)


@pytest.mark.parametrize(("name", "source"), list(built_like_the_examples()))
def test_a_built_source_is_its_scene(name, source):
    assert source.report().to_dict() == command_json("report", EXAMPLES / f"{name}.toml")


def test_errors_have_the_commands_words(tmp_path):
    (deck := tmp_path / "bad.nec").write_text("GW 1 11 0 0 -1 0 0 1 0.001\nGE 0\nEX 0 1 99\nEN\n")
    with pytest.raises(poynting.ReadError) as caught:
        poynting.load(deck)
    first_line = command("report", deck, status=2).stderr.splitlines()[0].removeprefix("error: ")
    assert str(caught.value).startswith(first_line)
    assert (caught.value.path, caught.value.line) == (deck, 3)


def test_the_installed_command():
    script = Path(sys.executable).with_name("poynting")
    done = subprocess.run([script, "report", YAGI, "--json"], capture_output=True, text=True, check=True)
    theirs = command("report", YAGI, "--json")
    assert (done.stdout, done.stderr) == (theirs.stdout, theirs.stderr)
    for arguments, status in ((["report", "absent.nec"], 2), (["--nonsense"], 2), (["--version"], 0)):
        done = subprocess.run([sys.executable, "-m", "poynting", *arguments], capture_output=True, text=True)
        assert done.returncode == status
    assert done.stdout.split() == ["poynting", poynting.__version__]
