"""Pickling, display, warnings, docstrings, and what the package imports."""

import inspect
import pickle
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from conftest import EXAMPLES, FREQUENCY, YAGI, element_fields, grid_points, quiet
from numpy.testing import assert_array_equal

import poynting


def again(value):
    return pickle.loads(pickle.dumps(value))


def models():
    model, layout = poynting.Model(ground=poynting.Ground.perfect()), poynting.WireLayout()
    model.add_feed(model.add_wire([0, 0, 0], [0, 0, 0.25], 1e-3, 9)[0])
    wire = layout.add_wire(poynting.WireCurve.straight([0, 0, 0], [0, 0, 0.5]), 1e-3)
    layout.add_feed(wire.middle(0.01))
    layout.cover(wire, poynting.Load.insulation(2.3, 2e-3))
    return model, layout


def sources():
    dipole, side = poynting.Dipole(FREQUENCY, 0.5, position=np.array([0, 0, 1])), np.linspace(-0.5, 0.5, 13)
    cube, plane, soil = grid_points(side, side, side), grid_points(side, side, [1]), poynting.Medium(conductivity=0.1)
    faces, theta, phi = cube[np.abs(cube).max(axis=-1) == 0.5], np.linspace(0, np.pi, 19), np.arange(36) * np.pi / 18
    simple = [poynting.HertzianDipole, poynting.MagneticDipole, poynting.ShortDipole, poynting.Monopole]
    simple += [poynting.Loop, poynting.SmallLoop, poynting.CircularAperture]
    with quiet():
        return [
            dipole,
            *(kind(FREQUENCY, 0.3) for kind in simple),
            poynting.RectangularAperture(FREQUENCY, 1, 2),
            poynting.Polyline(FREQUENCY, [[0, 0, 0], [1, 0, 0]], "uniform"),
            poynting.Currents(FREQUENCY, faces, [0, 0, 1], [0, 1j, 0]),
            poynting.HuygensSurface(FREQUENCY, faces, *element_fields(faces)),
            poynting.PlanarScan(FREQUENCY, plane, element_fields(plane, (1, 0, 0))[0]),
            poynting.SampledPattern(FREQUENCY, theta, phi, np.sin(theta)[:, None], 0),
            poynting.FunctionSource(FREQUENCY, element_fields, 0.1),
            *(kind(dipole) for kind in (poynting.SphericalWaves, poynting.Dual, poynting.Image, poynting.Placed)),
            poynting.OverSoil(dipole, soil),
            poynting.InSoil(poynting.Placed(dipole, position=(0, 0, -1.5)), soil),
            poynting.Superposition([dipole, poynting.Scaled(poynting.load(YAGI, FREQUENCY), 2)]),
            poynting.Array(dipole, np.eye(3), [1, 2, 3j]),
            poynting.GridArray(dipole, np.array([2, 2, 1]), (0.5, 0.5, 0)),
            *(model.solve(FREQUENCY) for model in models()),
        ]


SOURCES = sources()


def test_every_kind_of_source_is_tried():
    classes = [getattr(poynting, name) for name in poynting.__all__]
    kinds = {own for own in classes if inspect.isclass(own) and issubclass(own, poynting.Source)}
    assert kinds - {type(source) for source in SOURCES} == {poynting.Source, poynting.Scaled}


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: type(source).__name__)
def test_a_source_pickles_and_shows_itself(source):
    copy = again(source)
    assert np.isfinite(fields := copy.fields([2, 3, 4], tolerance=1e-5)).all()
    assert_array_equal(fields, source.fields([2, 3, 4], tolerance=1e-5))
    assert (repr(copy), copy.frequency, copy.diagnostics) == (repr(source), FREQUENCY, source.diagnostics)
    assert len(repr(source)) < 600
    assert type(source).__name__ in source._repr_html_()


@pytest.mark.usefixtures("unwarned")
def test_a_loaded_file_needs_its_files_no_more(tmp_path):
    shutil.copytree(EXAMPLES, folder := tmp_path / "examples")
    antennas = [poynting.load(folder / "currents.toml"), poynting.load(folder / "yagi.nec", set={"ahead": 0.25})]
    shutil.rmtree(folder)
    for antenna in antennas:
        assert again(antenna).report().to_dict() == antenna.report().to_dict()
        assert antenna.sweep([140e6]).gain_dbi > 5


@pytest.mark.usefixtures("unwarned")
def test_results_pickle_and_show_themselves(tmp_path):
    yagi = poynting.load(YAGI)
    optimum = yagi.optimize({"ahead": (0.2, 0.4)}, minimize="swr", evaluations=5)
    for result, name in [
        (yagi.report(), "x.html"),
        (yagi.pattern(), "x.csv"),
        (yagi.sweep(), "x.svg"),
        (optimum, "x.nec"),
    ]:
        result.write(tmp_path / name)
        written = (tmp_path / name).read_bytes()
        again(result).write(tmp_path / name)
        assert ((tmp_path / name).read_bytes(), repr(again(result))) == (written, repr(result))
    for result in (yagi.report(), optimum, poynting.audit(yagi), *models()):
        assert again(result)._repr_html_() == result._repr_html_()
    for result in (yagi.pattern(), yagi.pattern(np.pi / 2), yagi.sweep()):
        assert result._repr_png_().startswith(b"\x89PNG")
    assert (yagi.pattern([0, 1, 3])._repr_png_(), yagi.sweep(145e6)._repr_png_()) == (None, None)
    assert "&lt;b&gt;" in poynting.load("<b>.nec", text=YAGI.read_text())._repr_html_()


@pytest.mark.usefixtures("unwarned")
def test_a_pickled_model_can_be_built_on():
    model, _ = models()
    copy = again(model)
    copy.add_load(0, again(poynting.Load.impedance(10)))
    loaded, plain = (own.solve(FREQUENCY).report().impedances[0] for own in (copy, model))
    assert loaded == pytest.approx(plain + 10)


def test_errors_and_warnings_pickle():
    for attempt in (
        lambda: poynting.load("absent.nec"),
        lambda: poynting.load("x.nec", text="GW 1"),
        lambda: poynting.Dipole(1, -1),
    ):
        with pytest.raises(poynting.Error) as caught:
            attempt()
        copy = again(caught.value)
        assert (type(copy), str(copy), vars(copy)) == (type(caught.value), str(caught.value), vars(caught.value))
    with pytest.warns(poynting.PoyntingWarning) as caught:
        poynting.HertzianDipole(FREQUENCY, 0.3)
    assert again(caught[0].message).diagnostic == caught[0].message.diagnostic


def test_a_warning_comes_once_and_from_the_users_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        report = poynting.Dual(poynting.HertzianDipole(FREQUENCY, 0.3)).report()
    assert [(own.filename, own.message.diagnostic.code) for own in caught] == [(__file__, "large-point-source")]
    assert report.diagnostics == (caught[0].message.diagnostic,)


@pytest.mark.parametrize(
    "use",
    [
        lambda antenna: antenna.report(),
        lambda antenna: antenna.far_field(1, 1),
        lambda antenna: antenna.fields([1, 1, 1]),
        lambda antenna: antenna.pattern(1, 1),
        lambda antenna: antenna.sweep(),
        lambda antenna: antenna.segments(),
        lambda antenna: antenna.currents(),
        lambda antenna: poynting.Dual(antenna),
        lambda antenna: poynting.audit(antenna),
    ],
)
def test_no_result_of_wrong_currents_is_silent(use):
    with quiet():
        antenna = poynting.load(EXAMPLES / "tapered-dipole.nec")
    with pytest.warns(poynting.PoyntingWarning) as caught:
        use(antenna)
    assert any(str(own.message).endswith('method="galerkin" gives these figures [second-opinion]') for own in caught)


def test_an_option_without_effect_has_its_python_name():
    with pytest.warns(poynting.PoyntingWarning, match="^second_opinion: it has no effect"):
        poynting.load(EXAMPLES / "dipole.toml", second_opinion=False)


def test_a_replaced_file_keeps_its_link_and_its_mode(tmp_path):
    (target := tmp_path / "target.txt").write_text("old")
    target.chmod(0o640)
    (link := tmp_path / "link.txt").symlink_to(target)
    SOURCES[0].report().write(link)
    assert (link.is_symlink(), target.stat().st_mode & 0o777, "dBi" in target.read_text()) == (True, 0o640, True)


def test_everything_public_has_a_docstring():
    for name in poynting.__all__:
        item = getattr(poynting, name)
        # A dataclass without one gets its signature.
        assert item.__doc__ and not item.__doc__.startswith(f"{name}("), name
        for owner in [own for own in getattr(item, "__mro__", []) if own.__module__.startswith("poynting")]:
            for key, member in vars(owner).items():
                if not key.startswith("_") and isinstance(member, classmethod | property | type(again)):
                    assert inspect.getdoc(getattr(item, key)), f"{name}.{key}"


def public_api():
    """A line for each public name, and for each of its members, with the names and the kinds of its arguments."""

    def arguments(function):
        signature = inspect.signature(function)
        plain = [own.replace(annotation=own.empty) for own in signature.parameters.values() if own.name[0] != "_"]
        return signature.replace(parameters=plain, return_annotation=signature.empty)

    items = {name: getattr(poynting, name) for name in poynting.__all__ if name != "openems"}
    items |= {f"openems.{name}": getattr(poynting.openems, name) for name in poynting.openems.__all__}
    for name, item in items.items():
        is_made_by_users = not inspect.isclass(item) or name in ("Medium", "Model", "Sample", "WireLayout")
        is_made_by_users |= (
            inspect.isclass(item) and issubclass(item, poynting.Source) and name not in ("Source", "Antenna")
        )
        yield f"{name}{arguments(item)}" if is_made_by_users else name
        for owner in [own for own in getattr(item, "__mro__", []) if own.__module__.startswith("poynting")]:
            for key in [key for key in (*vars(owner), *inspect.get_annotations(owner)) if key[0] != "_"]:
                is_method = inspect.isroutine(member := getattr(item, key, None))
                if not (name == "openems.Volume" and is_method):
                    yield f"{name}.{key}{arguments(member) if is_method else ''}"


def test_the_public_names_are_those_that_are_listed():
    listed = set((Path(__file__).with_name("data") / "api.txt").read_text().splitlines())
    assert listed - set(public_api()) == set(), "these are gone, which breaks programs"
    assert set(public_api()) - listed == set(), "these are new; add them to the list"


def test_only_numpy_is_needed():
    script = """if True:
        import sys
        sys.modules.update(dict.fromkeys(["xarray", "distributed", "dask", "h5py", "skrf", "scipy", "pandas"]))
        import poynting
        pattern = poynting.Dipole(3e8, 0.5).pattern()
        for attempt in (pattern.to_xarray, lambda: poynting.study("x.nec", {}), lambda: poynting.openems.load(".")):
            try:
                attempt()
            except ImportError as error:
                print(error)
    """
    lines = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.splitlines()
    assert [line.split()[-2] for line in lines] == ["poynting[xarray]", "poynting[xarray]", "poynting[openems]"]
