"""Sources that are built from their own attributes."""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import MISSING, dataclass, fields
from typing import Any

from . import _diagnostics, _native
from ._arrays import snapshot
from ._options import Options
from ._source import Source


@dataclass(frozen=True, eq=False, repr=False)
class Built(Source):
    """A dataclass with a compiled twin. Only its attributes are pickled, and the twin is built again from them."""

    @abstractmethod
    def _build(self) -> _native.Source:
        """Checks the attributes, and builds the twin."""

    def _parts(self) -> Iterable[Source]:
        """The sources that it is made from."""
        return ()

    def __post_init__(self) -> None:
        # The check comes first, since a copy would lose a mask.
        twin = self._build()
        vars(self).update({own.name: snapshot(getattr(self, own.name)) for own in fields(self)})
        self._adopt(twin)

    def _adopt(self, twin: _native.Source) -> None:
        vars(self).update(_twin=twin, _told=_diagnostics.parse(twin.diagnostics()))
        _diagnostics.warn(self._told, (told for part in self._parts() for told in part._told))

    def _compiled(self) -> _native.Source:
        twin: _native.Source = vars(self)["_twin"]
        return twin

    def _open(self, tolerance: float | None) -> _native.Antenna:
        return _native.Antenna.of_source(type(self).__name__, self._compiled(), Options(tolerance=tolerance))

    def _arguments(self) -> Iterable[tuple[str, object]]:
        for own in fields(self):
            value = getattr(self, own.name)
            if own.default is MISSING or type(value) is not type(own.default) or value != own.default:
                yield own.name, value

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_twin"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        vars(self).update(_twin=self._build())
