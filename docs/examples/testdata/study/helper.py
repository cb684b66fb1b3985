SIGMA = 0.1


def step(rng, x):
    return x + rng.normal(0, SIGMA, x.shape)
