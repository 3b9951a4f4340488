from rqmc_ui.dashboard.page import show

show("estimators")
