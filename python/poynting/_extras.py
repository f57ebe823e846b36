"""The packages that only some functions need."""

import importlib


def require(module: str, extra: str, purpose: str) -> None:
    """Imports a module, or says which of our extras installs it."""
    try:
        importlib.import_module(module)
    except ModuleNotFoundError as error:
        if error.name != module:
            raise
        package = {"skrf": "scikit-rf"}.get(module, module)
        raise ImportError(
            f"{purpose} needs the package {package}, which the extra poynting[{extra}] installs"
        ) from None
