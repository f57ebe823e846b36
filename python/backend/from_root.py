"""A build backend for the repository's root, which has maturin build the package in python/."""

import os
from pathlib import Path

import maturin

# pip runs each hook in a process of its own, and gives it absolute paths.
os.chdir(Path(__file__).resolve().parents[1])


def __getattr__(hook: str) -> object:
    return getattr(maturin, hook)
