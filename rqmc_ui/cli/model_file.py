"""An integrand given as file.py:function.

Only the command line comes here: the file is run, with the user's own rights.
"""

import contextlib
import importlib.util
import re
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

import rqmc_core as rq


def is_named(text: str) -> bool:
    return re.fullmatch(r".+\.py(:\w*)?", text) is not None


def folder(text: str) -> Path:
    return _parts(text)[0].resolve().parent


def integrand(text: str, s: int | None) -> rq.Integrand:
    path, name = _parts(text)
    if not name or not path.is_file():
        raise rq.InputError(f"Cannot find a function in {path}. Give an existing file.py:function.")
    with failures_of(text):
        found = getattr(_imported(path.resolve()), name, None)
    if not callable(found):
        raise rq.InputError(f"{path} defines no function {name}. Check the name after the colon.")
    if isinstance(found, rq.Integrand):
        return found
    if s is None:
        raise rq.InputError("A function needs its dimension. Give it, as in --s 10.")
    return rq.Integrand(found, s, name=name)


@contextlib.contextmanager
def failures_of(text: str) -> Iterator[None]:
    """An exception from the user's own code becomes a refusal that names its line."""
    try:
        yield
    except Exception as error:
        if isinstance(error, rq.InputError) or not is_named(text):
            raise
        frames = traceback.extract_tb(error.__traceback__)
        places = [(frame.filename, frame.lineno) for frame in frames]
        if isinstance(error, SyntaxError):
            places.append((error.filename or "", error.lineno))
        own = [place for place in places if Path(place[0]).parent == folder(text)]
        where = f"{Path(own[-1][0]).name}, line {own[-1][1]}" if own else text
        problem = f"{type(error).__name__}: {str(error).strip().rstrip('.')}"
        raise rq.InputError(f"{where} failed with {problem}. Correct it.") from error


def _parts(text: str) -> tuple[Path, str]:
    path, _, name = text.rpartition(".py")
    return Path(f"{path}.py"), name.removeprefix(":")


def _imported(path: Path) -> ModuleType:
    """As `import` would, since Numba's cache finds a function again by its module's name."""
    name = path.stem.replace(".", "_")
    name = f"{name}_model" if name in sys.modules else name
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec is not None
    sys.path.insert(0, str(path.parent))
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    # Compiled here, so that nothing is written beside the user's file.
    exec(compile(path.read_bytes(), path, "exec"), vars(module))
    return module
