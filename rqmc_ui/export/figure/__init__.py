"""An Answer's charts as one figure for a slide or a paper, drawn by Matplotlib with no browser.

`sheet.py` arranges the charts and the caption. `plot.py` draws one pair of axes, from the same
dictionaries that Plotly draws on the screen. `page.py` hands the lines and text to Matplotlib.

Everything is placed before it is drawn, so the margins always fit the text. Lengths are in pixels,
as in the charts, and y grows downwards. Only `page.py` knows how long a pixel is on paper.

Matplotlib is slow to import, so this package is imported only when a figure is wanted.
"""
