"""Runs every Python example of the manual. The blocks of one page share their names, as a reader's session does."""

import doctest
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from conftest import EXAMPLES, ROOT
from test_openems import write_box, write_dump

import poynting

PAGES = [*sorted((ROOT / "docs").glob("*.md")), *sorted(ROOT.glob("*.md")), ROOT / "python/README.md"]
BLOCKS = {page: re.findall(r"^```python\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE) for page in PAGES}


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCKS[page]], ids=lambda page: str(page.relative_to(ROOT)))
def test_the_examples_of_a_page_run(page, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    (run := tmp_path / "run").mkdir()
    write_box(run)
    for field, name in enumerate("EH"):
        write_dump(run / f"{name}.h5", [np.linspace(1, 1.3, 10)] * 3, field, "parts")
    (tmp_path / "page.py").write_text("\n".join(BLOCKS[page]))
    done = subprocess.run([sys.executable, "page.py"], cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr


def test_the_packages_own_example():
    assert doctest.testmod(poynting) == (0, 2)


def test_the_manual_names_everything_public():
    text = "".join((ROOT / "docs" / name).read_text() for name in ("python.md", "studies.md"))
    assert [name for name in poynting.__all__ if not re.search(rf"[`.]{name}\b", text)] == []
