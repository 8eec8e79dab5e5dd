"""The triangular factor behind every regression.

Variables lie end to end in one flat array, and a column is named by an offset into it: the
column's value at time t is ``flat[offset + t]``. A lag is then the offset less one, and costs no
copy. With the dependent variable as the last column, the factor R of ``X = QR`` holds every nested
regression: entry j of its last column, squared, is the fall in the residual sum of squares when
column j joins those before it.
"""

import math

import numpy as np

from .._runtime.jit import Floats, Integers, routine

# Shares of a column's sum of squares that the columns before it leave unexplained.
_WELL_CONDITIONED = 1e-5  # above this the normal equations keep about ten digits
DEGENERATE_SHARE = 1e-20  # below this only rounding error is left

PADDING = 3  # the spare entries that a list of columns, and each side of X'X or R, must have
BLOCK = 512  # the rows that an orthogonal factorisation takes at a time


def scratch(size: int) -> Floats:
    """Room for a block of so many columns, or for their cross products."""
    return np.empty((size, max(size, BLOCK + 1)))


@routine
def dot(a: Floats, b: Floats) -> float:
    """The inner product, without the cost of a call to BLAS."""
    total = 0.0
    for t in range(len(a)):
        total += a[t] * b[t]
    return total


@routine
def cross_products(
    flat: Floats, columns: Integers, rows: int, k: int, start: int, stop: int, out: Floats
) -> None:
    """Put the first `rows` rows of the upper triangle of X'X, for `k` columns, into `out`.

    Three columns meet four at a time, so that each number loaded serves several products. The last
    such tile runs over into the padding.
    """
    for i in range(0, rows, 3):
        a, b = flat[columns[i] + start :], flat[columns[i + 1] + start :]
        c = flat[columns[i + 2] + start :]
        for j in range(i, k, 4):
            w, x = flat[columns[j] + start :], flat[columns[j + 1] + start :]
            y, z = flat[columns[j + 2] + start :], flat[columns[j + 3] + start :]
            aw = ax = ay = az = bw = bx = by = bz = cw = cx = cy = cz = 0.0
            for t in range(stop - start):
                at, bt, ct, wt, xt, yt, zt = a[t], b[t], c[t], w[t], x[t], y[t], z[t]
                aw, ax, ay, az = aw + at * wt, ax + at * xt, ay + at * yt, az + at * zt
                bw, bx, by, bz = bw + bt * wt, bx + bt * xt, by + bt * yt, bz + bt * zt
                cw, cx, cy, cz = cw + ct * wt, cx + ct * xt, cy + ct * yt, cz + ct * zt
            one, two, three = out[i, j:], out[i + 1, j:], out[i + 2, j:]
            one[0], one[1], one[2], one[3] = aw, ax, ay, az
            two[0], two[1], two[2], two[3] = bw, bx, by, bz
            three[0], three[1], three[2], three[3] = cw, cx, cy, cz


@routine
def cholesky(r: Floats, k: int) -> bool:
    """Turn X'X into R in place. False means that too many digits would be lost."""
    for i in range(k):
        size, inverse = r[i, i], 0.0
        r[i, k] = r[i, k + 1] = r[i, k + 2] = 0.0
        for j in range(i, k, 4):  # four sums at a time, so that none waits for the last
            row = r[i, j:]
            a, b, c, d = row[0], row[1], row[2], row[3]
            for m in range(i):
                w, above = r[m, i], r[m, j:]
                a, b, c, d = a - w * above[0], b - w * above[1], c - w * above[2], d - w * above[3]
            if j == i:
                if not a > _WELL_CONDITIONED * size:
                    return False
                inverse = 1.0 / math.sqrt(a)
            row[0], row[1], row[2], row[3] = a * inverse, b * inverse, c * inverse, d * inverse
    return True


@routine
def reflect(
    flat: Floats, columns: Integers, k: int, start: int, stop: int, block: Floats, r: Floats
) -> bool:
    """Find R from X itself, folding in a block of rows at a time by Householder reflections.

    This serves when `cholesky` fails. False means collinear regressors or a perfect fit.
    """
    for first in range(start, stop, BLOCK):
        n = min(BLOCK, stop - first)
        for m in range(k):
            column, source, size = block[m, :n], flat[columns[m] + first :], 0.0
            for t in range(n):
                column[t] = source[t]
            for j in range(m + 1):
                basis = block[j]
                old, product = r[j, m] if first > start else 0.0, dot(column, basis)
                if j == m:
                    r[j, j], basis[BLOCK] = math.sqrt(old * old + product), old
                elif r[j, j] > 0:
                    before, after = basis[BLOCK], r[j, j]
                    r[j, m] = (before * old + product) / after
                    weight = (old + r[j, m]) / (before + after)
                    for t in range(n):
                        column[t] -= weight * basis[t]
                else:
                    r[j, m] = old
                size += r[j, m] * r[j, m]
            if first + n == stop and not r[m, m] * r[m, m] > DEGENERATE_SHARE * size:
                return False
    return True


@routine
def solve_transposed(r: Floats, k: int, x: Floats) -> None:
    """Overwrite `x` with the solution of R'w = x: a vector's cross products become Q'vector."""
    for i in range(k):
        value = x[i]
        for m in range(i):
            value -= r[m, i] * x[m]
        x[i] = value / r[i, i]


@routine
def t_ratio(r: Floats, j: int, k: int, n: int) -> float:
    """The t-ratio of regressor `j` when those after it are left out; the variance is RSS/(n-k)."""
    return r[j, k] / r[k, k] * math.sqrt(n - k)


@routine
def wald(r: Floats, tested: int, k: int, n: int) -> float:
    """n(RSS_r/RSS_u - 1) for leaving out the last `tested` of `k` regressors."""
    explained = 0.0
    for j in range(k - tested, k):
        explained += r[j, k] * r[j, k]
    return n * explained / (r[k, k] * r[k, k])
