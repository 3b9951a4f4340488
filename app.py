"""The start page. `streamlit run app.py` runs the whole dashboard."""

import streamlit as st

from rqmc_core import studies
from rqmc_ui import controls, frame, links, remarks, settings
from rqmc_ui.charts import start as charts
from rqmc_ui.running import run
from rqmc_ui.verdicts import start as verdicts

frame.begin("start")
with st.sidebar:
    f, sampler = controls.integrand(), controls.sampler()
    m = controls.size(256, largest=4096)
    with controls.folded():
        controls.exact_size(m, largest=4096)
        seed = controls.seed()

if not settings.is_embedded():
    st.markdown(
        "**Monte Carlo** estimates an integral by averaging over random points. "
        "**Randomized quasi-Monte Carlo** (RQMC) spreads its m points evenly instead, and "
        "randomizes the whole set r times to get an error bar. The error is often far smaller, "
        "but it need not be normal, and the usual error bar assumes that it is."
    )

look = run(studies.first_look, f, sampler, m, seed)
remarks.on_samplers([sampler], [m], f, seed)

frame.verdict(verdicts.verdict(look))
frame.chart(charts.side_by_side, look)
st.caption(verdicts.caption(look))

if not settings.is_embedded():
    st.html(links.cards())
frame.end(f)
