"""Showing several cases of one view as a single Answer.

A *case* is the Answer of a view at some settings: the present ones, a pin's, or those that the view
varies itself. `together.py` joins them, with the help of the other modules:

- `labels.py` names each case by what sets it apart.
- `figures.py` lays the cases' charts out. `scales.py` gives them common axes, `overlay.py` draws
  them as one, and `inks.py` and `legends.py` keep them apart.
- `hands_on.py` does the same for the pictures that respond to the mouse.
- `changes.py` works out what differs by more than noise, and `verdict.py` says so.

`pinned.py` computes the cases that a link pins.
"""
