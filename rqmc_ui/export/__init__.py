"""An Answer outside the dashboard: as HTML, a script, a notebook's output, or a whole site."""
