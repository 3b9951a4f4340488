from rqmc_ui.kit.framework.link import Example

_NESTED = "sampler=sobol-nested"
_OPTION = f"integrand=asian_option&s=16&path=pca&{_NESTED}"
_RARE = "integrand=formula&formula=sum(x)/2 > 3.5&s=4&domain=independent&mean=norm_cdf(-3.5)"
_TWO_WAITS = "integrand=formula&formula=x1 %2B x2&s=2&domain=independent&laws=expon&mean=2"
# A normal prior, and one observation of 2 with variance 1/4. The posterior mean is 1.6.
_LIKELIHOOD, _EVIDENCE = "exp(-2*(x1 - 2)^2)", "exp(-1.6)/sqrt(5)"
_POSTERIOR = (
    f"integrand=formula&formula=x1*{_LIKELIHOOD}&s=1&domain=independent&mean=1.6*{_EVIDENCE}"
    f"&denominator=formula&denominator_formula={_LIKELIHOOD}&denominator_mean={_EVIDENCE}"
)

EXAMPLES = {
    "control": Example("Control: the geometric option", f"view=control&{_OPTION}&m=16-256"),
    "importance": Example("Importance: a rare event", f"view=importance&{_RARE}&{_NESTED}"),
    "preintegration": Example(
        "Preintegration: the option", f"view=preintegration&{_OPTION}&m=16-512"
    ),
    "conditional": Example(
        "Conditioning: the network", f"view=preintegration&integrand=activity_network&{_NESTED}"
    ),
    "quantile": Example("Quantile: two waiting times", f"view=quantile&{_TWO_WAITS}&{_NESTED}"),
    "network": Example(
        "Quantile: the network's time",
        f"view=quantile&integrand=activity_network&{_NESTED}&p=0.95&m=16-128&trials=200",
    ),
    "ratio": Example(
        "Ratio: a posterior mean",
        f"view=ratio&{_POSTERIOR}&{_NESTED}",
        keywords="Bayesian inference",
    ),
}
