"""The audit of a user's function and of sampled fields: it passes the truth, and fails each planted fault."""

import json
import threading

import numpy as np
import pytest
from conftest import ETA, FREQUENCY, K, command, element_fields, grid_points

import poynting

ELEMENT = poynting.Currents(FREQUENCY, [0, 0, 0], [0, 0, 1])
AXES = np.linspace(1, 1.4, 9), np.linspace(-0.2, 0.2, 10), np.linspace(0.3, 0.7, 11)


def far_field(theta, _):
    return 1j * K * ETA * np.sin(theta) / (4 * np.pi), 0


def function_source(function, **more):
    return poynting.FunctionSource(FREQUENCY, function, 0.01, **more)


def failed(findings):
    return {check.name for check in findings.checks if check.status == "fail"}


def test_a_right_function_passes():
    alone = poynting.audit(function_source(element_fields))
    assert alone.passed
    assert sum("claimed_currents" in reason or "far_function" in reason for reason in alone.skipped) == 4
    source = function_source(element_fields, far_function=far_field, claimed_currents=ELEMENT)
    whole = poynting.audit(source)
    assert whole
    assert len(whole.checks) == len(alone.checks) + 4
    assert source.report().directivity == pytest.approx(1.5)


@pytest.mark.parametrize(
    "fault",
    [
        lambda points: np.conj(element_fields(points)),
        lambda points: element_fields(points) * np.array([1, -1])[:, None, None],
        lambda points: element_fields(points, k=1.001 * K),
        lambda points: np.full((2, *points.shape), np.nan),
        lambda points: np.where(points[:, :1] > 0, np.nan, element_fields(points)),
        lambda points: (0, 0),
    ],
    ids=["time convention", "sign of H", "wavenumber", "NaN", "half NaN", "zero"],
)
def test_a_wrong_function_does_not(fault):
    try:
        assert not poynting.audit(function_source(fault))
    except poynting.Error as error:
        assert "not finite" in str(error) or "no field" in str(error)


def test_only_the_currents_show_a_constant_factor():
    doubled = {"function": lambda points: element_fields(points, (0, 0, 2))}
    assert poynting.audit(function_source(**doubled)).passed
    assert failed(poynting.audit(function_source(**doubled, claimed_currents=ELEMENT))) == {"reciprocity"}
    assert "far-field limit" in failed(poynting.audit(function_source(**doubled, far_function=far_field)))


def test_a_functions_mistakes_reach_the_caller():
    with pytest.raises(ZeroDivisionError):
        poynting.audit(function_source(lambda points: 1 / 0))
    with pytest.raises(poynting.Error, match="two arrays of the shape"):
        function_source(lambda points: [part.T for part in element_fields(points)]).fields(np.ones((2, 3)))
    with pytest.raises(TypeError, match="FunctionSource"):
        poynting.audit(element_fields)
    with pytest.raises(poynting.Error, match="no function was given"):
        function_source(element_fields).report()


def test_a_function_runs_on_one_thread_and_may_call_the_package():
    callers = set()

    def through_the_package(points):
        callers.add(threading.get_ident())
        return ELEMENT.fields(points)

    assert poynting.audit(function_source(through_the_package)).passed
    assert len(callers) == 1


def test_a_grid():
    e, h = element_fields(grid_points(*AXES), (1, 2j, 3))
    assert poynting.audit_grid(FREQUENCY, *AXES, e, h).passed
    assert "time convention" in poynting.audit_grid(FREQUENCY, *AXES, e.conj(), h.conj()).hints[0]
    coarse = poynting.audit_grid(FREQUENCY, *AXES, e, h * (1 + 0.02 * grid_points(*AXES)[..., 1:2]))
    assert (coarse.status, "accuracy=0.0" in coarse.hints[-1]) == ("fail", True)
    assert poynting.audit_grid(FREQUENCY, *AXES, e, 1.005 * h, accuracy=0.01).passed
    assert not poynting.audit_grid(FREQUENCY, *AXES, e, h, medium=poynting.Medium(relative_permittivity=2))
    with pytest.raises(poynting.Error, match=r"\(9, 10, 11, 3\)"):
        poynting.audit_grid(FREQUENCY, *AXES, e.swapaxes(0, 1), h)


def test_no_claim_of_accuracy_excuses_a_known_mistake(tmp_path):
    # So large a box leaves only some percent of the conjugated field inside.
    side = np.linspace(-3, 3, 61)
    faces = (cube := grid_points(side, side, side))[np.abs(cube).max(axis=-1) == 3]
    header = "x,y,z," + ",".join(f"{field}{axis}_{part}" for field in "eh" for axis in "xyz" for part in ("re", "im"))
    rows = np.hstack([faces, np.hstack(element_fields(faces)).conj().view(float)])
    np.savetxt(tmp_path / "box.csv", rows, delimiter=",", header=header, comments="")
    findings = json.loads(
        command("audit", tmp_path / "box.csv", f"--frequency={FREQUENCY}", "--accuracy=10%", "--json", status=1).stdout
    )
    assert findings["data_error"] < 0.1


def test_a_staggered_grid():
    def component(field, axis):
        planes = [np.arange(14) * 0.03 + 1 + 0.015 * ((own == axis) != field) for own in range(3)]
        return (*planes, element_fields(grid_points(*planes), (1, 2j, 3))[field][..., axis])

    e, h = ([component(field, axis) for axis in range(3)] for field in (0, 1))
    assert poynting.audit_staggered(FREQUENCY, e, h).passed
    assert poynting.audit_staggered(FREQUENCY, e, [(*own[:3], own[3] * np.exp(0.05j)) for own in h]).status == "fail"
