from rqmc_ui.kit.framework.link import Example

_SHIFT = "sampler=lattice-shift"
_BAKER = "sampler=lattice-shift-baker"
_THEIRS = "lattice=lmt2010&m=8192"
_BY_S = f"s=20&{_SHIFT}&{_THEIRS}&view=pp&versus=s"
_ASIAN = f"integrand=asian_option&s=20&{_BAKER}&{_THEIRS}"
_NETWORK = f"integrand=activity_network&{_SHIFT}&{_THEIRS}"

EXAMPLES = {
    "example-13": Example("Example 13: a spline", f"integrand=table_mountain&{_SHIFT}"),
    "example-7": Example("Example 7: uniform", f"integrand=square&{_SHIFT}&m=4&versus=m&view=cdf"),
    "stratified": Example(
        "Example 7: stratified",
        f"integrand=square&{_SHIFT}&versus=stratified",
        keywords="stratified sampling, jittered sampling",
    ),
    "example-8": Example(
        "Example 8: with baker",
        f"integrand=square&{_BAKER}&versus=baker",
        keywords="tent transformation of the error",
    ),
    "example-8-odd": Example("Example 8: baker, odd m", f"integrand=square&{_BAKER}&m=1023"),
    "example-9": Example(
        "Example 9: square root", f"integrand=periodic_cubic&{_SHIFT}&m=64&versus=m"
    ),
    "example-10": Example("Example 10: Bernoulli laws", f"integrand=bernoulli&degree=3&{_SHIFT}"),
    "example-11": Example("Example 11: two values", f"integrand=step&{_SHIFT}"),
    "staircase": Example("Example 11: several steps", f"integrand=staircase&{_SHIFT}"),
    "example-12": Example("Example 12: unbounded", f"integrand=exponential_quantile&{_SHIFT}"),
    "example-14": Example(
        "Example 14: a sum of B₂", f"integrand=bernoulli_sum&s=3&degree=2&{_SHIFT}"
    ),
    "example-16": Example(
        "Example 16: weights j²", f"integrand=bernoulli_sum&coefficients=j^2&{_BY_S}"
    ),
    "example-16-halving": Example(
        "Example 16: weights 2⁻ʲ", f"integrand=bernoulli_sum&coefficients=2^-j&{_BY_S}"
    ),
    "example-17": Example("Example 17: one B₁", f"integrand=mixed_bernoulli&mix=one&{_BY_S}"),
    "example-17-most": Example("Example 17: one B₂", f"integrand=mixed_bernoulli&mix=most&{_BY_S}"),
    "example-20": Example("Example 20: a product", f"integrand=bernoulli_product&degree=1&{_BY_S}"),
    "asian": Example(
        "§7: Cholesky or PCA",
        f"{_ASIAN}&path=cholesky&versus=pca",
        keywords="Cholesky factorization, path construction, standard construction",
    ),
    "asian-pp": Example("§7: P-P plots against s", f"{_ASIAN}&path=pca&view=pp&versus=s"),
    "asian-anova": Example(
        "§7: ANOVA explains it",
        f"{_ASIAN}&path=cholesky&versus=pca&view=anova",
        keywords="effective dimension of an option, dimension reduction",
    ),
    "figure-17": Example("Appendix B: E[T]", f"{_NETWORK}&output=mean&view=pp"),
    "figure-18": Example("Appendix B: P(T > x)", f"{_NETWORK}&output=exceed&view=pp&versus=x"),
    "conditional": Example(
        "Appendix B: conditional", f"{_NETWORK}&output=conditional&view=pp&versus=x"
    ),
    "figure-19": Example(
        "Appendix B: three lattices", f"{_NETWORK}&output=conditional&x=100&versus=lattices"
    ),
    "scrub": Example("Scrub m: it settles", f"integrand=square&{_SHIFT}&view=scrub"),
    "scrub-skewed": Example(
        "Scrub m: it stays skewed", f"integrand=asian_option&s=2&path=pca&{_BAKER}&view=scrub"
    ),
    "spike": Example(
        "Linear scramble: rare big errors", "integrand=sum_ueu&s=4&sampler=sobol-linear&view=qq"
    ),
}
