"""How objects show themselves, in a terminal and in Jupyter."""

from collections.abc import Iterable
from html import escape

import numpy as np

from ._diagnostics import Diagnostic

# A longer list or array is shown only by its size.
_MOST_SHOWN = 12


def brief(value: object) -> str:
    if isinstance(value, np.ndarray):
        return repr(value.tolist()) if value.size <= _MOST_SHOWN else f"<array of shape {value.shape}>"
    if isinstance(value, tuple) and len(value) > _MOST_SHOWN:
        return f"<{len(value)} items>"
    return repr(value)


def call(name: str, arguments: Iterable[tuple[str, object]]) -> str:
    return f"{name}({', '.join(f'{key}={brief(value)}' for key, value in arguments)})"


def table(title: str, rows: Iterable[Iterable[str]], diagnostics: Iterable[Diagnostic] = ()) -> str:
    """Rows of cells as HTML, above their warnings."""
    cell = '<td style="text-align: left; white-space: pre-wrap">{}</td>'
    body = "".join(f"<tr>{''.join(cell.format(escape(text)) for text in row)}</tr>" for row in rows)
    notes = "".join(f"<li>{escape(diagnostic.message)}</li>" for diagnostic in diagnostics)
    return f"<b>{escape(title)}</b><table>{body}</table>" + (f"<b>Warnings</b><ul>{notes}</ul>" if notes else "")


def preformatted(text: str) -> str:
    return f"<pre>{escape(text)}</pre>"
