import csv
import io
import json
import os
import subprocess
import sys
import warnings
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import poynting

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
YAGI = EXAMPLES / "yagi.nec"

# A wavelength of 1 m, and the constants of CODATA 2022.
FREQUENCY = 299_792_458.0
K = 2 * np.pi
ETA = 376.730313412

# The command that cargo built, which shares no code path with the package above the Rust library.
COMMAND = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug" / "poynting"


def command(*arguments, status=0):
    done = subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done


def command_json(*arguments):
    return json.loads(command(*arguments, "--json").stdout)


def command_table(*arguments):
    """Each column as an array, with NaN in an empty cell."""
    header, *rows = csv.reader(io.StringIO(command(*arguments).stdout))
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    return {
        name: np.array(cells if name == "sense" else [float(cell or "nan") for cell in cells])
        for name, cells in columns.items()
    }


def assert_close(found, expected, relative):
    """By the norm of the whole, so that a null needs no tolerance of its own. NaN fails."""
    assert np.shape(found) == np.shape(expected)
    assert np.linalg.norm(np.ravel(found) - np.ravel(expected)) <= relative * np.linalg.norm(np.ravel(expected))


def element_fields(points, moment=(0, 0, 1), position=(0, 0, 0), k=K):
    """The textbook field of a current element, which owes nothing to the package."""
    offset, moment = np.asarray(points) - position, np.asarray(moment, complex)
    r = np.linalg.norm(offset, axis=-1, keepdims=True)
    unit, wave, x = offset / r, np.exp(-1j * k * r) / (4 * np.pi * r), 1j * k * r
    along = unit * (unit @ moment)[..., None]
    e = -1j * k * ETA * wave * ((1 + 1 / x + 1 / x**2) * moment - (1 + 3 / x + 3 / x**2) * along)
    return e, 1j * k * wave * (1 + 1 / x) * np.cross(moment, unit)


def grid_points(x, y, z):
    return np.stack(np.meshgrid(x, y, z, indexing="ij"), axis=-1)


@contextmanager
def quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", poynting.PoyntingWarning)
        yield


@pytest.fixture
def unwarned():
    with quiet():
        yield


def start_script(folder, text):
    """Starts a Python program, whose output can be read line by line."""
    (folder / "script.py").write_text(text)
    return subprocess.Popen([sys.executable, "-u", "script.py"], cwd=folder, stdout=subprocess.PIPE, text=True)
