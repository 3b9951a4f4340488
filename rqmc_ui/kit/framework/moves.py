"""The link that follows from what a user does: change a control, turn to a tab, or open a page.

Every link written here holds the user's problem whole, if there is one. Only an edit of the
problem, or the choice of an example, changes it.
"""

from collections.abc import Mapping
from dataclasses import replace
from urllib.parse import parse_qsl

from rqmc_ui.kit.framework import pins
from rqmc_ui.kit.framework.link import FOLLOWING, OWN, Link
from rqmc_ui.kit.framework.problem import NAMES, Problem
from rqmc_ui.kit.framework.topic import Topic

Query = dict[str, str]
Edits = Mapping[str, str | None]
"""The new text of each setting, or None to take it out."""


def after(topic: Topic, link: Link, edits: Edits) -> Query:
    """Return the page's query once a control has made these edits to `link`."""
    edits = pins.edited(link.query, edits)
    if example := edits.get("preset"):
        return _example_query(link, example)
    if topic.tabs_load_examples and (view := edits.get("view")):
        return _tab_query(topic, link, view)
    edited = topic.link(_edited_query(link, edits))
    is_new_function = edited.problem.is_users_function and edits.keys() & {"integrand", "formula"}
    # The samplers of an example that the user picked are what they came for, so those stay.
    is_unpicked = link.example in (topic.link({}).example, _entry_link(topic).example)
    return _own_problem_query(edited) if is_new_function and is_unpicked else dict(edited.query)


def opening(topic: Topic, following: Mapping[str, str], left: Link | None = None) -> Query:
    """Return the query with which a page opens when the user comes from another page.

    `following` holds the settings that come with the user. `left` is this page's link when the user
    last left it. If they bring a problem of their own, the page's other settings are as in `left`.
    """
    if left and "integrand" in following:
        stale = (*FOLLOWING, "versus", "present")
        return {**_merged(left.query, dict.fromkeys(stale)), **following}
    entry = _entry_link(topic)
    return {
        **(_own_problem_query(entry) if "integrand" in following else entry.query),
        **following,
    }


def pins_brought(link: Link, source: Link) -> list[str]:
    """Return pins for `link` that pose the problems which are pinned on another page, `source`.

    Their other settings are those of `link`. There are none unless its problem is the user's.
    """
    settings = {name: text for name, text in link.query.items() if name not in NAMES}
    brought = []
    for query in map(pins.read, pins.listed(source.query)) if link.has_own_problem else ():
        problem = replace(source, query=query, lowered={}).problem
        held = {name: query[name] for name in (pins.HELD, pins.SOURCE) if name in query}
        if problem != link.problem or pins.SOURCE in held:
            brought.append(pins.written({**settings, **problem.settings, **held}))
    return list(dict.fromkeys(brought))[: pins.MOST_PINS]


def _entry_link(topic: Topic) -> Link:
    """The link that other pages open this one with, before the user's settings are added."""
    return topic.link(dict(parse_qsl(topic.entry_query)))


def _example_query(link: Link, key: str) -> Query:
    """The query that opens an example. Of the old link it keeps only pins and presentation."""
    return _merged(
        {"preset": key, **pins.carried(link.query)}, {"present": link.query.get("present")}
    )


def _edited_query(link: Link, edits: Edits) -> Query:
    """Apply the edits. If the problem is the user's, or is edited now, write it out whole."""
    named = {"preset": link.example} if len(link.presets) > 1 else {}
    query = _merged({**named, **link.query, **named}, edits)
    of_problem = {name: text for name, text in edits.items() if name in NAMES}
    if not (link.has_own_problem or of_problem):
        return query
    kept = _merged(link.problem.settings, {n: None for n, t in of_problem.items() if t is None})
    problem = Problem.of(_merged({}, of_problem), link.needs.assumed | kept)
    dropped = dict.fromkeys(link.problem.settings)
    return _merged(query, {**dropped, **problem.settings})


def _tab_query(topic: Topic, link: Link, view: str) -> Query:
    """The query after a change of tab, on a page that has `tabs_load_examples`.

    The tab opens on its first example, unless the user has a problem of their own.
    """
    if not link.has_own_problem:
        return _example_query(link, topic.first_example_of(view))
    unshared = dict.fromkeys(topic.unshared_names)
    return _merged(link.query, {**unshared, **link.following, "preset": OWN, "view": view})


def _own_problem_query(link: Link) -> Query:
    """Switch to the preset `OWN`, whose points and tolerance suit a user's own problem.

    The example's other settings are written out, so that they stay as they are.
    """
    if OWN not in link.presets:
        return dict(link.query)
    replaced = {*FOLLOWING, *link.presets[OWN].settings}
    kept = {name: text for name, text in link.defaults.items() if name not in replaced}
    return {"preset": OWN, **kept, **link.query, **link.following} | {"preset": OWN}


def _merged(query: Mapping[str, str], edits: Edits) -> Query:
    """Apply edits to a query. An edit of None takes its setting out."""
    return {name: text for name, text in {**query, **edits}.items() if text is not None}
