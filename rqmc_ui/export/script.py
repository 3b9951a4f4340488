"""A view's experiments and charts as a script that uses only the public interface."""

import dataclasses
import re
from collections import Counter
from typing import Any

import numpy as np

import rqmc_core as rq
from rqmc_core.distributions import Distribution
from rqmc_core.sampling.point_set import PointSet
from rqmc_ui.kit.framework import pins
from rqmc_ui.kit.framework.answer import Answer, Call
from rqmc_ui.kit.user_models import models
from rqmc_ui.topics import parse_link

_UTF8_OUTPUT = """\
if hasattr(sys.stdout, "reconfigure"):  # On Windows, redirected output would lack Greek letters.
    sys.stdout.reconfigure(encoding="utf-8")
"""


def as_script(answer: Answer) -> str:
    """Return a Python script that repeats the answer's experiments and then shows its view."""
    writer = _Writer()
    # The variants that one view compares by itself share its calls, and count once.
    sources = list({id(case.calls): case for case in answer.cases}.values()) or [answer]
    lines, views = [], []
    for source in sources:
        writer.turn_to(source)
        lines += [f"# Case: {source.label}"] if sources[1:] else []
        lines += _experiments(source, writer)
        data = "".join(f", {name}={writer.literal(x)}" for name, x in source.objects.items())
        link = _without_pins(source.link) if sources[1:] and _has_data(sources) else answer.link
        views.append(f"rqmc_ui.view({link!a}{data})")
    if sources[1:] and _has_data(sources):  # A pin in a link cannot carry its data.
        listed = "".join(f"    {view},\n" for view in views)
        views.append(f"rqmc_ui.compare(\n{listed})")
    lines.append(f"answer = {views[-1]}\nanswer.show()\n")
    definitions = "".join(f"{name} = {code}\n" for code, name in writer.names.items())
    imports = "import rqmc_core as rq\nimport rqmc_ui\n"
    if "np.array(" in definitions:
        imports = f"import numpy as np\n\n{imports}"
    imports = f"import sys\n\n{imports}"
    if "runpy." in definitions:
        imports = (
            f"import runpy  # Run this script in the folder of your file of models.\n{imports}"
        )
    heading = f'"""RQMC Lab: {answer.question}"""\n'
    # The problem quotes the user. It is one line, so none of it can leave the comment.
    problem = f"# Problem: {answer.problem}\n" if answer.problem else ""
    return "\n".join(filter(None, [heading, problem, imports, _UTF8_OUTPUT, definitions, *lines]))


def _has_data(sources: list[Answer]) -> bool:
    return any(source.objects for source in sources)


def _without_pins(link: str) -> str:
    parsed = parse_link(link)
    return str(dataclasses.replace(parsed, query=pins.without(parsed.query)))


def _experiments(answer: Answer, writer: "_Writer") -> list[str]:
    """Return the lines that repeat each of the answer's experiments, and print its result."""
    lines: list[str] = []
    name = ""
    for step in answer.calls:
        if isinstance(step, str):
            lines[-1] += re.sub(r"\bresult\b", name, step) + "\n"
        else:
            name = writer.new_name("result")
            lines.append(f"{name} = {writer.call(step)}\nprint(rq.studies.describe({name}))\n")
    return lines


class _Writer:
    """Writes values and calls as Python source.

    Integrands, samplers, arrays and uploaded points become variables. `names` maps the source of
    each to its variable, in the order in which they must be defined.
    """

    def __init__(self) -> None:
        self.names: dict[str, str] = {}
        self._counts: Counter[str] = Counter()
        self._files: dict[object, str] = {}
        self._earlier_model = ""

    def turn_to(self, case: Answer) -> None:
        """Begin on a case. If its model has been edited since, that needs a file of its own."""
        now = models.current()
        used = (x for x in case.objects.values() if isinstance(x, rq.Integrand) and x.origin)
        old = tuple(f for f in used if now.path and f not in now.integrands.values())
        self._earlier_model = self._file_for(old, "pinned_model") if old else ""

    def _file_for(self, content: object, stem: str) -> str:
        """Return the name, without an ending, under which the user must save this content."""
        if content not in self._files:
            self._files[content] = self.new_name(stem)
        return self._files[content]

    def new_name(self, stem: str) -> str:
        """Return an unused variable name: `f`, then `f_2`, and so on."""
        self._counts[stem] += 1
        return stem if self._counts[stem] == 1 else f"{stem}_{self._counts[stem]}"

    def call(self, call: Call) -> str:
        """Return the source of a call of an experiment, with every argument named."""
        name = call.experiment.__name__
        home = "rq" if name in rq.__all__ else "rq.studies"
        parameters = call.experiment.__code__.co_varnames
        given = dict(zip(parameters, call.arguments, strict=False)) | call.options
        listed = "".join(f"    {key}={self.literal(value)},\n" for key, value in given.items())
        return f"{home}.{name}(\n{listed})"

    def _named(self, stem: str, code: str) -> str:
        """Return the variable that holds this expression, and make one if there is none yet."""
        if code not in self.names:
            self.names[code] = self.new_name(stem)
        return self.names[code]

    def literal(self, value: Any) -> str:
        """Return an expression that rebuilds the value, or the variable that holds it."""
        if isinstance(value, rq.Integrand):
            return self._named("f", self._recipe(value))
        if isinstance(value, rq.Sampler):
            points, baker = self.literal(value.point_set), ", baker=True" if value.baker else ""
            return self._named("sampler", f"rq.Sampler({points}, {value.randomization!r}{baker})")
        if isinstance(value, PointSet):
            return self._point_set(value)
        if isinstance(value, Distribution):
            return value.recipe
        if isinstance(value, np.ndarray):
            return self._named("x", f"np.array({value.tolist()})")
        if isinstance(value, dict):
            return f"{{{', '.join(f'{key}: {self.literal(x)}' for key, x in value.items())}}}"
        if isinstance(value, tuple):
            return f"({', '.join(map(self.literal, value))}{',' * (len(value) == 1)})"
        return ascii(value.item() if isinstance(value, np.generic) else value)

    def _recipe(self, f: rq.Integrand) -> str:
        if not (self._earlier_model and "runpy." in f.recipe):
            return f.recipe
        recipe = re.sub(r"run_path\(.*?\)\[", f"run_path('{self._earlier_model}.py')[", f.recipe)
        return f"{recipe}  # Save the version that you pinned under this name."

    def _point_set(self, points: PointSet) -> str:
        if points.name:
            file = f"{self._file_for(points, 'points')}.txt"
            return self._named("uploaded", f'rq.read_point_set("{file}")  # The file you uploaded.')
        given = (
            f"{field.name}={self.literal(getattr(points, field.name))}"
            for field in dataclasses.fields(points)
            if getattr(points, field.name) != field.default
        )
        return f"rq.{type(points).__name__}({', '.join(given)})"
