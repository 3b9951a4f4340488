"""The only code that knows Streamlit: frame, widgets, caches, queues, scripts and styles."""
