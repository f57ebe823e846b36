"""A uniform medium."""

from dataclasses import dataclass, fields

from ._arrays import real


@dataclass(frozen=True, kw_only=True)
class Medium:
    """A uniform medium, or a soil. The conductivity is in S/m, and the defaults are those of free space."""

    relative_permittivity: float = 1.0
    relative_permeability: float = 1.0
    conductivity: float = 0.0

    def __post_init__(self) -> None:
        vars(self).update({own.name: real(own.name, getattr(self, own.name)) for own in fields(self)})


FREE_SPACE = Medium()


def checked(name: str, medium: Medium) -> Medium:
    if not isinstance(medium, Medium):
        raise TypeError(f"`{name}` must be a poynting.Medium, not {medium!r:.60}")
    return medium


def wave(frequency: float, medium: Medium) -> tuple[float, Medium]:
    """A frequency and a medium, as the compiled module takes them."""
    return real("frequency", frequency), checked("medium", medium)
