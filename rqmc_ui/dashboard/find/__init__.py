"""The Find box, which searches the views, examples and lessons.

`index.py` lists them, `search.js` ranks them in the browser as the user types, and `box.js` is the
box itself. Only the chosen hit comes back to the server, where `destination.py` writes its link.
"""
