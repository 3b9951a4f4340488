def replicates_of_points(sampler, m, s, count):
    """`sampler.points(m, s, seed=1, replicate=j)` for each j below `count`, in one go."""
    source = sampler.source(m, s, 1)
    (start,) = source.starts
    points = source.randomized(source.block(start, source.words(start)), 0, count)
    return points.T.reshape(count, m, s)
