"""Pure functions from results to Plotly figures, one module per page."""
