"""The only code that knows Streamlit: frame, widgets, caches, lanes, scripts and styles."""
