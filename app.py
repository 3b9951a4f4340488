"""The start page. `streamlit run app.py` runs the whole dashboard."""

from rqmc_ui.dashboard.page import show

show("start")
