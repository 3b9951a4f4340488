"""The link that a hit opens."""

from collections.abc import Mapping

from rqmc_ui.kit.framework import moves
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.topics import LESSONS, TOPICS


def of(hit: str, here: Link, settled: Mapping[str, str], left: Mapping[str, Link]) -> Link | None:
    """Return the link that the user would reach from `here` by the links, the tabs and the menus.

    Parameters
    ----------
    hit : str
        The `id` of an entry of the index.
    here : Link
        The page that the user is on.
    settled : mapping of str to str
        The settings that its view chose itself, as in `Ask.settled`.
    left : mapping of str to Link
        By address, each page as it was when the user left it.

    Returns
    -------
    Link or None
        None if there is no such entry.
    """
    match str(hit).split("/", 2):
        case ["Example", address, key] if address in TOPICS and key in TOPICS[address].examples:
            topic, query = TOPICS[address], {"preset": key}
            return topic.link(moves.after(topic, here, query) if address == here.address else query)
        case ["Lesson", LESSONS.address, key]:
            return LESSONS.link({"lesson": key, **here.following})
        case ["View", address, key] if address in TOPICS and key in TOPICS[address].views:
            topic = TOPICS[address]
            if address != here.address:
                opening = moves.opening(topic, here.following, left.get(address))
                here, settled = topic.link(opening), {}
            if here.view == key:
                return here
            return topic.link(moves.after(topic, here, topic.turning_to(key, here, settled)))
    return None
