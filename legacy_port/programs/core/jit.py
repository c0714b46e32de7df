"""Compiling a kernel with numba, on demand. No other module imports numba."""

import contextlib
import functools
import os
import pickle
import stat
import sys
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

_LOADING_SECONDS = 1.5
"""To import numba and load a kernel from its cache."""
_LOCK = threading.Lock()


def jitted(kernel: Kernel) -> Kernel:
    """The compiled form of a kernel. It is cached on disk, and releases the GIL.

    Every function in the kernel's module can be called from it. Callees must be in that module, because
    numba notices changes to that one file only.
    """
    with _LOCK:
        return cast(Kernel, _dispatcher(kernel))


def jitted_for(kernel: Kernel, arguments: Sequence[Any]) -> Kernel:
    """The compiled kernel for arguments of exactly these types, which it takes on trust.

    Numba otherwise works out every argument's type at each call, and that takes longer than a run of SCIMP.
    """
    import numba

    dispatcher: Any = jitted(kernel)
    if dispatcher is kernel:  # under NUMBA_DISABLE_JIT
        return kernel
    return cast(Kernel, dispatcher.compile(tuple(map(numba.typeof, arguments))))


def compiling_pays(kernel: Callable[..., Any], plain_seconds: float, compiling_seconds: float) -> bool:
    """Whether to compile a kernel unasked. The times are rough, and only their ratios to ``_LOADING_SECONDS`` count.

    Numba is not so much as imported for a short run.
    """
    if plain_seconds < _LOADING_SECONDS:
        return False
    try:
        dispatcher: Any = jitted(kernel)
    except ImportError:  # numba is missing, or does not go with this numpy; the plain kernel gives the same bits
        return False
    if dispatcher is kernel:  # under NUMBA_DISABLE_JIT
        return False
    files = getattr(dispatcher._cache, "_cache_file", None)
    if dispatcher.signatures or (files and files.has_code()):
        return True
    if files:  # the code will be kept, so the next run repays the rest
        return 2 * plain_seconds > compiling_seconds
    return plain_seconds > compiling_seconds


@functools.cache
def _dispatcher(kernel: Callable[..., Any]) -> Any:
    """Numba's stand-in for a kernel. It compiles at its first call, and says so on standard error."""
    import numba
    from numba.core import event

    _register_callees(kernel.__module__)
    dispatcher = _cached(numba, kernel)

    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, happening: Any) -> None:
            if happening.data["dispatcher"] is dispatcher:
                name = kernel.__module__.split(".")[-2].replace("_", "-")
                _say_once(f"compiling the {name} kernel; later runs use the cache")

        def on_end(self, happening: Any) -> None:
            pass

    event.register("numba:compile", Announcer())
    return dispatcher


@functools.cache
def _say_once(text: str) -> None:
    """A program may have several kernels, and one notice serves for all."""
    print(f"legacy-port: {text}", file=sys.stderr)


def _options(module: str) -> dict[str, Any]:
    """How a kernel's module is compiled. x/0 is inf or NaN, as it is in the plain kernel, and there is no fastmath."""
    return {"error_model": "numpy", "_nrt": getattr(sys.modules[module], "COUNT_REFERENCES", True)}


@functools.cache
def _register_callees(module: str) -> None:
    """Let compiled code call every function of a kernel's module."""
    from numba.extending import register_jitable

    for function in vars(sys.modules[module]).values():
        if isinstance(function, FunctionType) and function.__module__ == module:
            register_jitable(forceinline=True, **_options(module))(function)


def _cached(numba: Any, kernel: Callable[..., Any]) -> Any:
    """Numba tries beside the source, then the user's cache folder. Failing both, use a private temporary one."""
    compile = functools.partial(numba.njit, kernel, nogil=True, **_options(kernel.__module__))
    with contextlib.suppress(RuntimeError):
        return _with_checked_cache(compile(cache=True))
    configured = numba.config.CACHE_DIR
    try:
        numba.config.CACHE_DIR = str(_private_folder())
        return _with_checked_cache(compile(cache=True))
    except (RuntimeError, OSError):
        _say_once("no folder can hold compiled code; set NUMBA_CACHE_DIR to one")
        return compile()
    finally:
        numba.config.CACHE_DIR = configured


def _with_checked_cache(dispatcher: Any) -> Any:
    cache = getattr(dispatcher, "_cache", None)  # there is none under NUMBA_DISABLE_JIT
    if hasattr(cache, "_cache_file"):
        dispatcher._cache._cache_file = _CheckedFiles(dispatcher._cache._cache_file)
        if hasattr(cache, "_load_overload"):
            dispatcher._cache.load_overload = functools.partial(_load_compiled, cache)
    return dispatcher


def _load_compiled(cache: Any, signature: Any, target: Any) -> Any:
    """Cached code, or None. Numba's own way first imports all that compiling might need, which doubles the wait."""
    from numba.core.runtime import rtsys

    rtsys.initialize(target)
    return cache._load_overload(signature, target)


class _CheckedFiles:
    """Numba's cache files, with a digest. Numba alone fails on a file that is cut short, and runs an altered one."""

    def __init__(self, files: Any) -> None:
        self._files = files

    def has_code(self) -> bool:
        """Whether anything is cached for the kernel's file as it now stands."""
        try:
            return bool(self._files._load_index())
        except Exception:  # a damaged pickle can raise anything
            return False

    def load(self, key: Any) -> Any:
        """The compiled code, or None if it must be compiled again."""
        import hashlib

        try:
            entry = self._files.load(key)
            if entry is None:
                return None
            digest, code = entry
            if digest == hashlib.sha256(code).digest():
                saved_key, compiled = pickle.loads(code)
                # Two processes that compile at once may file their code under each other's keys.
                return compiled if saved_key == key else None
        except Exception:  # a damaged pickle can raise anything
            self.flush()
        print("legacy-port: compiling again, since the cache of compiled code is damaged", file=sys.stderr)
        return None

    def save(self, key: Any, compiled: Any) -> None:
        """Keep the compiled code, if the disk allows. A run does not need it kept."""
        import hashlib

        from numba.core.serialize import dumps

        code = dumps((key, compiled))
        try:
            self._files.save(key, (hashlib.sha256(code).digest(), code))
        except Exception as error:
            print(f"legacy-port: compiled code cannot be cached ({error}); see NUMBA_CACHE_DIR", file=sys.stderr)

    def flush(self) -> None:
        """Forget all that is cached."""
        with contextlib.suppress(OSError):
            self._files.flush()


def _private_folder() -> Path:
    """A folder for the cache among the temporary files, which only this user can write to."""
    import tempfile

    user = os.getuid() if hasattr(os, "getuid") else 0
    folder = Path(tempfile.gettempdir(), f"legacy-port-cache-{user}")
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    # The cache holds code that will be run, so nobody else may be able to write to it.
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != user or found.st_mode & 0o022:
        raise PermissionError(folder)
    return folder
