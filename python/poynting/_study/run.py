"""From a deck and its symbols' values to a dataset."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .. import _cluster, _columns, _diagnostics, _extras, _native
from .._antenna import Antenna, File, load
from .._arrays import optional_direction, real
from .._errors import Error
from .._files import PathLike
from . import batches
from .plan import Plan
from .question import Question
from .results import Results
from .store import Store

if TYPE_CHECKING:
    import xarray
    from distributed import Client

_KILLED = "the workers that tried this design died, perhaps for lack of memory"


def study(
    deck: PathLike | Antenna,
    symbols: Mapping[str, ArrayLike],
    frequencies: ArrayLike | None = None,
    *,
    columns: Sequence[str] = (),
    toward: ArrayLike | None = None,
    reference: float = 50.0,
    tolerance: float | None = None,
    client: Client | None = None,
    store: PathLike | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> xarray.Dataset:
    """Sweeps a deck for many values of its symbols, and gives the figures as an xarray dataset.

    - `deck` is a path, or what `load` gave for one. Load it yourself to choose its `method`, `accuracy` or `set`.
    - `symbols` maps each name to its values, and every combination of those is a design. A `Sample` lists designs
      instead.
    - `frequencies` replace the deck's own.
    - `columns`, `reference` and `tolerance` are those of `Antenna.sweep`.
    - `toward` is the θ and the φ in which the gain and the front are taken. That is quicker than at each design's peak.
    - `client` is that of a Dask cluster. Without one, this machine's threads do the work.
    - `store` is a folder that keeps each finished batch. A second run solves only the designs that it lacks.
    - `progress(done, total)` is called with the number of designs after each batch.

    The dataset has `resistance_ohm`, `reactance_ohm`, `swr`, `gain_dbi`, `efficiency` and the `columns`, over the
    symbols and `frequency`. A design that fails has NaN for those, and the reason in `error`. `warnings` has each
    design's codes.
    """
    _extras.require("xarray", "xarray", "a study")
    if client is not None:
        _cluster.check(client)
    if not (progress is None or callable(progress)):
        raise TypeError("`progress` must be a function of the designs that are done and of their total")
    antenna = deck if isinstance(deck, Antenna) else load(deck)
    if not isinstance(antenna._origin, File) or antenna.method is None:
        raise Error(f"{antenna._origin.name}: only a NEC deck can be studied")
    options = antenna._options_for(frequencies, tolerance)
    twin = antenna._origin.open(options)
    plan = Plan(symbols, len(twin.frequencies()))
    front, line = optional_direction("toward", toward), real("reference", reference)
    question = Question(antenna._origin, options, plan.names, line, _columns.names(columns), front)
    figures = _native.check_designs(twin, question)
    results = Results(plan, twin.frequencies(), figures)

    shape = len(plan.names), len(twin.frequencies()), len(figures)
    folder = None if store is None else Store(store, question.identity(twin, figures), shape)
    for stored in () if folder is None else folder.batches():
        results.add_stored(stored)

    missing = results.missing()
    done, total = len(plan.designs) - len(missing), len(plan.designs)
    if done and progress is not None:
        progress(done, total)
    work = (
        batches.on_threads(question, plan, missing)
        if client is None
        else batches.on_cluster(question, plan, missing, client)
    )
    with closing(work):
        for indices, batch in work:
            if batch is None:
                # It is not stored, so that a second run on larger workers tries it again.
                results.add_failure(indices, _KILLED)
            else:
                results.add(indices, batch)
                if folder is not None:
                    folder.write(batch)
            done += len(indices)
            if progress is not None:
                progress(done, total)

    _diagnostics.warn(results.diagnostics())
    attributes: dict[str, object] = {"deck": antenna._origin.name, "method": antenna.method, "reference_ohm": line}
    return results.dataset(attributes | ({} if front is None else {"toward": list(front)}))
