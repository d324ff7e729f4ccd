"""The whole chain on one 50-value series, against one GEV interval from pyextremes.

    pip install pyextremes
    python benchmarks/chain_speed.py

Each side runs in a fresh process, so that nothing is cached, and its imports are not timed. The
exit status is 1 when the chain is less than 50 times faster.
"""

import importlib.util
import multiprocessing
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

TARGET = 50
RESAMPLES = 1000
PERIODS = (2, 5, 10, 20, 50, 100, 1000)
VALUES = np.random.default_rng(1).gumbel(50, 15, 50).round(1)


def clocks():
    """Wall time, and CPU time with that of child processes (which Windows does not report)."""
    children = os.times()
    return np.array(
        [
            time.perf_counter(),
            time.process_time() + children.children_user + children.children_system,
        ]
    )


def chain():
    """More than any one series gets: the default laws of all four kinds of series."""
    from rainatlas import stats
    from rainatlas.stats.draws import default_draws

    laws = list(dict.fromkeys(law for kind in stats.DEFAULT_LAWS.values() for law in kind))
    start = clocks()
    stats.describe(VALUES), stats.classes(VALUES), stats.moment_intervals(VALUES)
    stats.run_checks(VALUES, np.arange(1971, 2021))
    fits = [stats.fit(VALUES, law) for law in laws]
    for fit in fits:
        fit.tests(), fit.design_values(PERIODS), fit.design_values(PERIODS, dry=True)
    stats.select(fits, "maxima").spread()
    return clocks() - start, f"{len(laws)} laws, {default_draws(VALUES.size):,} draws"


def rival():
    import pandas as pd
    import pyextremes

    maxima = pd.Series(VALUES, pd.date_range("1971-01-01", periods=VALUES.size, freq="YS"))
    start = clocks()
    model = pyextremes.EVA.from_extremes(maxima, method="BM", block_size="365.2425D")
    model.fit_model("MLE", distribution="genextreme")
    model.get_return_value(100, alpha=0.95, n_samples=RESAMPLES)
    return clocks() - start, f"{pyextremes.__version__}, GEV by likelihood, {RESAMPLES:,} resamples"


def fresh(function):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function).result()


def main():
    if not importlib.util.find_spec("pyextremes"):
        sys.exit("This benchmark needs its rival: pip install pyextremes")
    ours, what = sorted((fresh(chain) for _ in range(3)), key=lambda run: run[0][0])[1]
    print(f"rainatlas ({what}), median of 3: {ours[0]:.3f} s wall, {ours[1]:.3f} s CPU")
    theirs, what = fresh(rival)
    print(f"pyextremes ({what}): {theirs[0]:.1f} s wall, {theirs[1]:.1f} s CPU")
    wall, cpu = theirs / ours
    print(f"ratio: {wall:.0f} in wall time, {cpu:.0f} in CPU time (target: {TARGET})")
    print("pyextremes fits by likelihood; the default methods here need no search.")
    return 0 if wall >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
