"""The bundled decks and golden values, and the optional libraries."""

import importlib
from pathlib import Path
from types import ModuleType

from legacy_port.errors import InputError

_PACKAGE = Path(__file__).resolve().parent
# A wheel holds the two folders inside the package; a checkout holds them beside it.
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

CARDS = _ROOT / "cards"
GOLDEN = _ROOT / "golden"


def optional(module: str, extra: str) -> ModuleType:
    """Import a library that comes with an extra, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        library = module.partition(".")[0]
        raise InputError(
            f"this needs {library}, which comes with legacy-port's '{extra}' extra: pip install {library}"
        ) from error
