"""The number of threads."""

from collections.abc import Iterator
from contextlib import contextmanager

from . import _native
from ._arrays import whole
from ._errors import Error

# As for the command.
_MOST_THREADS = 1024


@contextmanager
def threads(count: int) -> Iterator[None]:
    """Within `with poynting.threads(count)`, this thread's calls use so many threads.

    Otherwise they use every core, or as many as the environment variable RAYON_NUM_THREADS says.
    """
    if whole("count", count, 1) > _MOST_THREADS:
        raise Error(f"{count} threads are past the limit of {_MOST_THREADS}")
    before = _native.set_threads(count)
    try:
        yield
    finally:
        _native.set_threads(before)
