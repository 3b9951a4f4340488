"""What a `HandsOn` block is built from: JavaScript modules, and the way that data reaches them."""

import base64
import posixpath
import re
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rqmc_core.arrays import Floats

STYLE = (files(__name__) / "hands_on.css").read_text("utf-8")


@cache
def module(path: str) -> str:
    """The module at this path within `rqmc_ui`, with those that it imports packed into it.

    It needs no bundler and no server, so it also runs from a file.
    """

    def packed_in(found: re.Match[str]) -> str:
        imported = posixpath.normpath(posixpath.join(posixpath.dirname(path), found[1]))
        return f'from "{address(imported)}"'

    return re.sub(r'from "(\.[^"]+)"', packed_in, (files("rqmc_ui") / path).read_text("utf-8"))


def address(path: str) -> str:
    return f"data:text/javascript;base64,{base64.b64encode(module(path).encode()).decode()}"


def packed(values: ArrayLike, kind: str = "float32") -> str:
    """An array as text, for `unpacked` in `arrays.js`."""
    little_endian = np.dtype(kind).newbyteorder("<")
    return base64.b64encode(np.asarray(values).astype(little_endian).tobytes()).decode()


def packed_points(points: Floats) -> str:
    """Those of the unit square, far finer than a pixel."""
    return packed(np.rint(points * 65535), "uint16")


def shading(image: Floats | None) -> dict[str, Any] | None:
    """An integrand over the square, from 0 where it is least to 1 where it is greatest."""
    if image is None or image.min() == image.max():
        return None
    return {"side": len(image), "values": packed((image - image.min()) / np.ptp(image))}
