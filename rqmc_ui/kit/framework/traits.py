"""The traits of an Answer: a phrase for each setting that its view used.

Cases that are compared are labelled by the traits in which they differ.
"""

import hashlib
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from rqmc_core import Integrand, Sampler
from rqmc_core.sampling.point_set import PointSet
from rqmc_ui.kit.user_models import models

NOT_TRAITS = ("preset", "view", "present", "versus", "axes")
"""The settings that choose how a case is reached or shown, and not what it is."""


class Version(NamedTuple):
    """A trait that words cannot tell, such as a model's code. Cases get a number for it."""

    noun: str
    identity: Hashable
    number: int = 0
    """Its number, if it has a lasting one. Otherwise it is counted among the cases."""


Trait = str | tuple[str, ...] | Version
"""A phrase such as "s = 8", the names of some samplers, or a `Version`."""

Traits = Mapping[str, Trait]


def of_samplers(value: Any) -> dict[str, Trait]:
    """Return the trait of a sampler or a list of them. For any other value there is none."""
    listed = value if isinstance(value, list | tuple) else [value]
    if listed and all(isinstance(one, Sampler) for one in listed):
        return {"sampler": tuple(one.label for one in listed)}
    return {}


def of_objects(objects: Mapping[str, Any]) -> dict[str, Trait]:
    """Return a `Version` for each of the user's functions, samplers and data among `objects`.

    Its key holds the object's name, since things with different names need no number.
    """
    found: dict[str, Trait] = {}
    for key, x in objects.items():
        if isinstance(x, Integrand):
            found[f"{key}: {x.name} {x.text} {x.s}"] = Version("version", x, models.version_of(x))
        elif samplers := of_samplers(x):
            found[str(samplers)] = Version("points", tuple(x) if isinstance(x, list) else x)
        elif isinstance(x, PointSet):
            found[key] = Version("file", x)
        elif key in ("points", "replicates"):
            found[key] = Version("data", hashable(x))
    return found


def hashable(x: Any) -> Hashable:
    """Turn arrays, and lists and dictionaries of them, into values that can be a key."""
    if isinstance(x, dict):
        return tuple((key, hashable(value)) for key, value in x.items())
    if isinstance(x, Hashable):
        return x
    array = np.asarray(x)
    return array.shape, hashlib.sha256(array.tobytes()).digest()
