"""Dumps in openEMS's layout, which are made here from the field of one current element."""

import h5py
import numpy as np
import pytest
from conftest import FREQUENCY, assert_close, element_fields, grid_points

import poynting

MOMENT, FAR = (1, 2j, 0.5), [[2.0, 1.0, -3.0]]
SIDES = [np.linspace(-0.5, 0.5, count) for count in (21, 22, 23)]


def write_dump(path, axes, field, layout):
    values = element_fields(grid_points(*axes), MOMENT)[field]
    with h5py.File(path, "w") as file:
        for name, axis in zip("xyz", axes, strict=True):
            file[f"Mesh/{name}"] = np.float32(axis)
        if layout == "time":
            # One period, in which H is sampled half a step after E.
            for step in range(8):
                time = (step + 0.5 * field) / (8 * FREQUENCY)
                file[f"FieldData/TD/{step:08}"] = np.float32(
                    (values.T * np.exp(2j * np.pi * FREQUENCY * time)).real * FREQUENCY
                )
                file[f"FieldData/TD/{step:08}"].attrs["time"] = [time]
            return
        file.create_group("FieldData/FD").attrs["frequency"] = [1e8, FREQUENCY] if layout == "two" else [FREQUENCY]
        name = f"FieldData/FD/f{int(layout == 'two')}"
        if layout == "complex":
            file[name] = np.complex64(np.moveaxis(values, -1, 0))
            file[name].attrs["d_order"] = "NXYZ"
        else:
            file[f"{name}_real"], file[f"{name}_imag"] = np.float32(values.T.real), np.float32(values.T.imag)


def write_box(folder, layout="parts", name="nf2ff"):
    for face in range(6):
        axes = [[face % 2 - 0.5] if axis == face // 2 else SIDES[axis] for axis in range(3)]
        for field, letter in enumerate("EH"):
            write_dump(folder / f"{name}_{letter}_{face}.h5", axes, field, layout)


@pytest.mark.parametrize(
    ("layout", "frequency"), [("parts", None), ("complex", None), ("two", 299.8e6), ("time", FREQUENCY)]
)
def test_a_box_is_the_source_inside(layout, frequency, tmp_path):
    write_box(tmp_path, layout, "outer")
    box = poynting.openems.load(tmp_path, frequency, box="outer")
    assert box.frequency == FREQUENCY
    assert_close(box.fields(FAR)[0], element_fields(FAR, MOMENT)[0], 1e-3)


def test_a_volume_can_be_audited(tmp_path):
    axes = [np.linspace(1, 1.3, count) for count in (9, 10, 11)]
    for field, name in enumerate(["Ef.h5", "Hf.h5"]):
        write_dump(tmp_path / name, axes, field, "parts")
    volume = poynting.openems.load(tmp_path, volume=("Ef", "Hf.h5"))
    assert_close(volume.h, element_fields(grid_points(*axes), MOMENT)[1], 1e-6)
    assert poynting.audit_grid(*volume, accuracy=1e-3).passed
    write_dump(tmp_path / "Hf.h5", [axis + 0.01 for axis in axes], 1, "parts")
    with pytest.raises(poynting.ReadError, match="mesh is not that of Ef.h5"):
        poynting.openems.load(tmp_path, volume=("Ef", "Hf"))
    with pytest.raises(FileNotFoundError, match="no box `nf2ff`.*Ef.h5, Hf.h5"):
        poynting.openems.load(tmp_path)


def test_a_frequency_is_never_guessed(tmp_path):
    for layout, frequency, words in [
        ("two", None, "give one of 100000000, 299792458 Hz"),
        ("parts", 310e6, "give one of 299792458 Hz"),
        ("time", None, "a frequency must be given"),
        ("time", 2e9, "under 1.199e"),
    ]:
        write_box(tmp_path, layout)
        with pytest.raises(poynting.ReadError, match=words):
            poynting.openems.load(tmp_path, frequency)


def test_a_damaged_run(tmp_path):
    write_box(tmp_path)
    (tmp_path / "nf2ff_H_5.h5").unlink()
    with pytest.raises(FileNotFoundError, match="nf2ff_H_5.h5"):
        poynting.openems.load(tmp_path)
    (tmp_path / "nf2ff_E_5.h5").unlink()
    with pytest.warns(poynting.PoyntingWarning, match="missing-face"):
        poynting.openems.load(tmp_path)
    with h5py.File(tmp_path / "nf2ff_E_1.h5", "r+") as file:
        file["FieldData/FD/f0_real"][0, 0, 0, 0] = np.nan
    with pytest.raises(poynting.ReadError, match="nf2ff_E_1.h5: some of its values are not finite"):
        poynting.openems.load(tmp_path)
    (tmp_path / "nf2ff_E_0.h5").write_bytes((tmp_path / "nf2ff_E_0.h5").read_bytes()[:2000])
    with pytest.raises(poynting.ReadError, match="nf2ff_E_0.h5: it is no dump"):
        poynting.openems.load(tmp_path)
