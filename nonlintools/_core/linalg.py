"""The triangular factor behind every regression.

Variables lie end to end in one flat array, and a column is named by an offset into it: the
column's value at time t is ``flat[offset + t]``. A lag is then the offset less one, and costs no
copy. With the dependent variable as the last column, the factor R of ``X = QR`` holds every nested
regression: entry j of its last column, squared, is the fall in the residual sum of squares when
column j joins those before it.
"""

import math

import numpy as np

from .jit import Floats, Integers, kernel

# Shares of a column's sum of squares that the columns before it leave unexplained.
_WELL_CONDITIONED = 1e-5  # above this the normal equations keep about ten digits
_DEGENERATE = 1e-20  # below this only rounding error is left


@kernel
def dot(a: Floats, b: Floats) -> float:
    """The inner product, without the cost of a call to BLAS."""
    total = 0.0
    for t in range(len(a)):
        total += a[t] * b[t]
    return total


@kernel
def _cross_products(
    flat: Floats, columns: Integers, k: int, start: int, stop: int, r: Floats
) -> None:
    """Fill the upper triangle of `r` with X'X."""
    for i in range(k):
        a = columns[i]
        left = flat[a + start : a + stop]
        is_lag = i > 0 and a == columns[i - 1] - 1
        for j in range(i, k):
            b = columns[j]
            if is_lag and b == columns[j - 1] - 1:
                # Both columns are lags of their neighbours, so only the end terms differ.
                entering = flat[a + start] * flat[b + start]
                r[i, j] = r[i - 1, j - 1] + entering - flat[a + stop] * flat[b + stop]
                if i == j and r[i, j] < 1e-3 * r[i - 1, j - 1]:
                    r[i, j] = np.nan  # an outlier left the sum and took its digits along
            else:
                r[i, j] = dot(left, flat[b + start : b + stop])


@kernel
def _cholesky(r: Floats, k: int) -> bool:
    """Turn X'X into R in place. False means that too many digits would be lost."""
    for i in range(k):
        pivot = r[i, i]
        for m in range(i):
            pivot -= r[m, i] * r[m, i]
        if not pivot > _WELL_CONDITIONED * r[i, i]:
            return False
        r[i, i] = math.sqrt(pivot)
        inverse = 1.0 / r[i, i]
        for j in range(i + 1, k):
            entry = r[i, j]
            for m in range(i):
                entry -= r[m, i] * r[m, j]
            r[i, j] = entry * inverse
    return True


@kernel
def orthogonalise(
    flat: Floats, columns: Integers, k: int, start: int, q: Floats, r: Floats
) -> bool:
    """Modified Gram-Schmidt: Q goes into the rows of `q`. False means that X has lost rank."""
    n = q.shape[1]
    for j in range(k):
        column = q[j]
        source = flat[columns[j] + start :]
        for t in range(n):
            column[t] = source[t]
        size = dot(column, column)
        for i in range(j):
            basis = q[i]
            weight = r[i, j] = dot(basis, column)
            for t in range(n):
                column[t] -= weight * basis[t]
        left = dot(column, column)
        if not left > _DEGENERATE * size:
            return False
        r[j, j] = math.sqrt(left)
        inverse = 1.0 / r[j, j]
        for t in range(n):
            column[t] *= inverse
    return True


@kernel
def factor(flat: Floats, columns: Integers, k: int, start: int, stop: int, r: Floats) -> bool:
    """Put the factor of `k` columns, over times `start` to `stop`, into `r`.

    The normal equations are tried first and give way to an orthogonal factorisation when they are
    ill conditioned. False means collinear regressors or a perfect fit.
    """
    _cross_products(flat, columns, k, start, stop, r)
    return _cholesky(r, k) or orthogonalise(flat, columns, k, start, np.empty((k, stop - start)), r)


@kernel
def solve_transposed(r: Floats, k: int, x: Floats) -> None:
    """Overwrite `x` with the solution of R'w = x: a vector's cross products become Q'vector."""
    for i in range(k):
        value = x[i]
        for m in range(i):
            value -= r[m, i] * x[m]
        x[i] = value / r[i, i]


@kernel
def t_ratio(r: Floats, j: int, k: int, n: int) -> float:
    """The t-ratio of regressor `j` when those after it are left out; the variance is RSS/(n-k)."""
    return r[j, k] / r[k, k] * math.sqrt(n - k)


@kernel
def wald(r: Floats, tested: int, k: int, n: int) -> float:
    """n(RSS_r/RSS_u - 1) for leaving out the last `tested` of `k` regressors."""
    explained = 0.0
    for j in range(k - tested, k):
        explained += r[j, k] * r[j, k]
    return n * explained / (r[k, k] * r[k, k])
