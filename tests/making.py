"""Small things that several files of tests make."""

import numpy as np

from nonlintools._procedures.record import record_of


def configured(test, nobs, **options):
    """A public test's procedure. Its statistic needs no null distribution."""
    return record_of(test).configure(nobs, **options)


def stream(entropy, *key):
    """The generator of one batch of replications."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(entropy, spawn_key=key)))


def walks(entropy, reps, nobs):
    """The random walks of a seed's first batch."""
    return stream(entropy, 0).standard_normal((reps, nobs)).cumsum(axis=1)
