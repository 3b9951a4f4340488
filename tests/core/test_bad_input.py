"""Every refusal is an InputError that names the cause and then the remedy."""

import numpy as np
import pytest

import rqmc_core as rq

F, SOBOL = rq.integrands.sine_product(3), rq.Sampler(rq.Sobol())


def integrate(function):
    return rq.replicates(rq.Integrand(function, s=2), SOBOL, 64, 4)


REFUSALS = [
    (lambda: rq.replicates(F, SOBOL, 0, 5), "m cannot be 0. Use a whole number from 1"),
    (lambda: rq.replicates(F, SOBOL, 2.5, 5), "m cannot be 2.5. Use"),
    (lambda: rq.replicates(F, SOBOL, 10**5000, 5), "m cannot be a huge number. Use"),
    (lambda: rq.replicates(F, SOBOL, 8, 10**12), "r cannot be .* to 33,554,432"),
    (lambda: rq.replicates(F, SOBOL, 8, 5, seed=-1), "seed cannot be -1. Use"),
    (lambda: rq.replicates(np.sum, SOBOL, 8, 5), "integrand cannot be .* Integrand"),
    (lambda: rq.replicates(F, rq.Sobol(), 8, 5), "sampler cannot be .* Sampler"),
    (lambda: rq.replicates(F, rq.Sampler(rq.Lattice([1, 3])), 8, 5), "dimension 2, but s = 3. Add"),
    (lambda: rq.Lattice([1, 2.5]), "entry cannot be 2.5. Use"),
    (lambda: rq.Lattice([]), "empty. Give"),
    (lambda: rq.Sampler(rq.Lattice(), "nested"), "does not fit Lattice points. Use one of: shift"),
    (lambda: rq.Sampler(rq.Sobol(), "owen"), "cannot be 'owen'. Use one of: .*nested"),
    (lambda: rq.Sampler(rq.Sobol(), "random_start"), "does not fit Sobol' points. Use one of"),
    (lambda: rq.Niederreiter(6), "base cannot be 6. Use a prime or a power of one, such as 7"),
    (lambda: rq.Sampler(rq.Niederreiter(2)).points(8, 1001), "dimension 1,000.* Lower s"),
    (lambda: rq.Sampler(rq.Faure(3)).points(9, 4), "stop at dimension 3, and s = 4. Raise"),
    (lambda: rq.Korobov(0), "multiplier cannot be 0. Use"),
    (lambda: rq.Lattice(weights=[1, 0]), "weights cannot be .* above 0"),
    (lambda: rq.Lattice(weights=[1, 1]).merit(64, 3), "weights stop at dimension 2, but s = 3"),
    (lambda: rq.t_value(rq.Halton(), 8, 2), "digital net cannot be .* Pass"),
    (lambda: rq.t_value(rq.Faure(), 10, 3), "Use a power of 3, such as 27"),
    (lambda: rq.t_value(rq.Faure(), 5003**2, 5000), "t is at most 1, .* Lower m or s"),
    (lambda: rq.l2_discrepancy([[0.5]], "CD"), "kind cannot be 'CD'. Use one of: star"),
    (lambda: rq.Sampler(rq.Sobol), r"Pass something like Sobol\(\)"),
    (lambda: SOBOL.points(2**30, 100), "would fill 800 GB. Keep"),
    (lambda: rq.Sampler(rq.Lattice()).points(2**27, 2), "search .* stops at .* Give your own"),
    (lambda: rq.interval([1.0]), "r = 1: .* at least 2"),
    (lambda: rq.interval([1.0, np.nan]), "NaN or infinity. Remove"),
    (lambda: rq.interval([1, 2], level=95), "level cannot be 95. Use a number above 0 and below 1"),
    (lambda: rq.interval([1, 2], "t"), "method cannot be 't'. Use one of: normal"),
    (lambda: rq.coverage(F, SOBOL, [8], [1]), "r cannot be 1. Use a whole number from 2"),
    (lambda: rq.coverage(F, SOBOL, [], [2]), "empty. Give"),
    (lambda: rq.coverage(F, SOBOL, 8, 100, trials=10**7), "limit is .* fewer trials"),
    (lambda: integrate(lambda u: np.log(u[:, 0] - 0.5)), r"NaN at u = \(0\.[0-4].* Make it finite"),
    (lambda: integrate(lambda u: 1 / (u[:, 0] > 0.5)), "infinite at u = .* Make it finite"),
    (lambda: integrate(lambda u: u[:, 0] * 1e308), "overflows. Scale"),
    (lambda: integrate(lambda u: u), "shape .* one real number per row"),
    (lambda: integrate(lambda u: u[:, 2]), "failed on points .* Check s"),
    (lambda: F([[0.5, 0.5]]), r"s = 3. Pass an array of shape \(k, 3\)"),
    (lambda: rq.integrands.asian_option(path="svd"), "path cannot be 'svd'. Use one of"),
    (lambda: rq.star_discrepancy([[0.5, 1.5]]), "from 0.5 to 1.5. Scale"),
    (lambda: rq.star_discrepancy([[0.5, 0.5], [0.1]]), "equal length"),
    (lambda: rq.niederreiter_bound(100, 2, base=1), "base cannot be 1. Use"),
]


@pytest.mark.parametrize(("request_", "message"), REFUSALS, ids=[text for _, text in REFUSALS])
def test_refusal(request_, message):
    with pytest.raises(rq.InputError, match=message) as refusal:
        request_()
    assert isinstance(refusal.value, ValueError)
