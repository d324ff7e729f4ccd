"""Do the 95 % intervals hold the truth 95 % of the time, and the 5 % tests reject it 5 %?

    python benchmarks/calibration.py [--samples N] [--methods GROUP ...] [--jobs N] [--publish]

Prints the tables of docs/calibration.md. With --publish, it writes them there, and every case to
calibration.csv; the groups of methods that were not run keep their figures. The exit status is 1
when a default method misses a target.
"""

import argparse
import csv
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from populations import POPULATIONS
from rich.console import Console
from rich.progress import track
from threadpoolctl import threadpool_limits
from trials import PERIODS, TESTS, Case, run

from rainatlas import stats

RESULTS = Path(__file__).with_suffix(".csv")
PAGE = Path(__file__).parents[1] / "docs" / "calibration.md"
LENGTHS = (20, 40, 80)
GROUPS = ("default", "other", "profile")
RIVALS = ("resampling", "asymptotic", "hydrolab")
COVERAGE = {f"calibrated {period}": f"T = {period}" for period in PERIODS}
REJECTION = dict(zip(TESTS, ("AD", "KS", "χ²"), strict=True))
TARGETS = dict.fromkeys(COVERAGE, (92.5, 97.5)) | dict.fromkeys(TESTS[:2], (3, 7))
FIGURES = [
    "refused",
    *COVERAGE,
    *TESTS,
    *(f"{kind} {period}" for kind in RIVALS for period in PERIODS),
    *(f"textbook {test}" for test in TESTS),
]


def cases():
    for name, population in POPULATIONS.items():
        methods = stats.LAWS[population.law].methods
        for method in methods[: 1 if population.variant else None]:
            yield from (Case(name, method, s, n) for n in LENGTHS for s in population.shapes)


def group(case):
    if case.default:
        return "default"
    has_shape = stats.LAWS[case.law].family.shapes
    return "profile" if has_shape and case.method == "likelihood" else "other"


def measure(case, samples):
    with threadpool_limits(1):
        return {"samples": samples} | {k: round(v, 2) for k, v in run(case, samples).items()}


def load():
    if not RESULTS.exists():
        return {}
    with RESULTS.open(encoding="utf-8") as file:
        return {
            Case(row["law"], row["method"], float(row["shape"]), int(row["n"])): (
                {"samples": int(row["samples"])} | {k: float(row[k]) for k in FIGURES if row[k]}
            )
            for row in csv.DictReader(file)
        }


def save(results):
    with RESULTS.open("w", encoding="utf-8", newline="") as file:
        columns = ["law", "method", "shape", "n", "samples", *FIGURES]
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        for case, found in results.items():
            writer.writerow(
                {"law": case.population, "method": case.method, "shape": case.shape, "n": case.n}
                | found
            )


def table(results, groups, columns, describe):
    """A row for each law and method: the lowest and highest figure of its nine cases."""
    rows = {}
    for case, found in results.items():
        if group(case) in groups:
            rows.setdefault((case.population, case.method), []).append(found)
    lines = [["law", "method", *describe, *columns.values()]]
    lines.append(["---"] * len(lines[0]))
    for (name, method), found in rows.items():
        spans = [[case[column] for case in found if column in case] for column in columns]
        if any(spans):
            cells = [f"{min(s):.1f}–{max(s):.1f}" if s else "" for s in spans]
            facts = [fact(POPULATIONS[name], found) for fact in describe.values()]
            lines.append([name, method, *facts, *cells])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def misses(results):
    return [
        f"- {case.population}, n = {case.n}, {POPULATIONS[case.population].symbol} = "
        f"{case.shape:g}: {(COVERAGE | REJECTION)[figure]} gives {found[figure]:.2f} %."
        for case, found in results.items()
        for figure, (low, high) in TARGETS.items()
        if case.default and not low <= found[figure] <= high
    ]


def sections(results):
    samples = {"samples": lambda _, found: f"{min(case['samples'] for case in found):,}"}
    shapes = {"shapes": lambda p, _: f"{p.symbol} = {', '.join(f'{s:g}' for s in p.shapes)}"}
    main = COVERAGE | REJECTION | {"refused": "refused"}
    rivals = {f"{kind} {period}": f"{kind}, T = {period}" for kind in RIVALS for period in PERIODS}
    textbook = {f"textbook {test}": name for test, name in REJECTION.items()}
    return {
        "default": table(results, ["default"], main, shapes | samples),
        "misses": "\n".join(misses(results)) or "Every case meets both targets.",
        "rivals": table(results, ["default"], rivals, {}),
        "textbook": table(results, ["default"], textbook, {}),
        "other": table(results, ["other", "profile"], main, samples),
    }


def publish(results):
    save(results)
    page = PAGE.read_text("utf-8")
    for name, text in sections(results).items():
        page = re.sub(rf"(?s)(<!-- {name} -->\n).*?(<!-- end -->)", rf"\1\n{text}\n\n\2", page)
    PAGE.write_text(page, "utf-8", newline="\n")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--samples", type=int, default=2000, help="for each case")
    parser.add_argument("--methods", nargs="+", choices=GROUPS, default=GROUPS)
    parser.add_argument("--jobs", type=int, help="processes; by default, one a core")
    parser.add_argument("--publish", action="store_true", help="write the page and the CSV file")
    options = parser.parse_args()

    wanted = [case for case in cases() if group(case) in options.methods]
    with ProcessPoolExecutor(options.jobs) as pool:
        # The three shapes of a law and an n go to one process, as they share their simulations.
        measured = pool.map(partial(measure, samples=options.samples), wanted, chunksize=3)
        found = track(measured, "Simulating", total=len(wanted), console=Console(stderr=True))
        results = dict(zip(wanted, found, strict=True))
    if options.publish:
        known = load() | results
        publish({case: known[case] for case in cases() if case in known})
    sys.stdout.reconfigure(encoding="utf-8")
    for name, text in sections(results).items():
        if "default" in options.methods or name == "other":
            print(f"{name}\n\n{text}\n")
    return 1 if misses(results) else 0


if __name__ == "__main__":
    sys.exit(main())
