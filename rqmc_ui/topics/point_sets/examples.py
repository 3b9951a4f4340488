from rqmc_ui.kit.framework.link import Example

EXAMPLES = {
    "gallery": Example(
        "Four ways to randomize",
        "sampler=lattice-shift+sobol-nested+halton-random_start+lhs",
        keywords="Latin hypercube sampling, LHS, Owen scrambling of points, "
        "Cranley–Patterson rotation of points",
    ),
    "net": Example(
        "The slides' 16 points",
        "view=boxes&m=16&sampler=sobol-none+sobol-digital_shift+sobol-nested+sobol-shift",
        keywords="digital shift, XOR, scrambling keeps the net",
    ),
    "base-3": Example(
        "A net in base 3",
        "view=boxes&m=27&sampler=faure-none+faure-linear+faure-shift&faure_base=3",
        keywords="Faure sequence, Faure net",
    ),
    "order": Example(
        "Sequences and lattices", "view=order&m=32&sampler=sobol-none+lattice-none+mc"
    ),
    "halton": Example(
        "Halton in high dimensions",
        "view=matrix&m=256&dimension=30&across=27&sampler=halton-none+halton-nested",
        keywords="Halton sequence",
    ),
    "lattice": Example("A good and a bad lattice", "view=lattice&dimension=5&sampler=lattice"),
    "measures": Example(
        "Measures of evenness",
        "view=measures&m=256&dimension=3&sampler=sobol-nested+lattice-shift+lhs+mc",
    ),
}
