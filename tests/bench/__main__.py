"""`make bench`: measures each size on real servers in a home of its own, and prints the ratios."""

import json
import os
import subprocess
import sys
import tempfile


def measure(points, is_first):
    with tempfile.TemporaryDirectory(prefix="toe-bench-") as home:
        inherited = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "REDIS_URL")}
        parts = ["load", "settling", "serving", *["importing"] * is_first]
        command = [sys.executable, "-m", "tests.bench.one_size", str(points), *parts]
        return json.loads(
            subprocess.run(command, env=inherited | {"TOE_HOME": home}, stdout=subprocess.PIPE, check=True).stdout
        )


def line(what, figure, target="", is_met=None):
    verdict = "" if is_met is None else "met" if is_met else "MISSED"
    print(f"  {what:<52} {figure:<44} {target:<14} {verdict}", flush=True)


def ratio(what, one, other, target, most=True):
    found = one / other
    line(
        what,
        f"{found:.2f} ({one:.4g} s / {other:.4g} s)",
        f"at {'most' if most else 'least'} {target}",
        found <= target if most else found >= target,
    )


def report(points, found):
    print(f"\n{points:,} points")
    ratio("Settling, against the floor", found["settle"], found["floor"], 3)
    ratio(
        "pandas, against settling, per baseline", found["pandas_each"], found["settle"] / (8 * points), 20, most=False
    )
    ratio("One worker, against two", found["one_worker"], found["two_workers"], 1.5, most=False)
    ratio("Resettling 1 %, against the first full run", found["resettle"], found["settle"], 0.2)
    line("Largest process", f"{found['peak_mb']} MB", "under 1 GB", found["peak_mb"] < 1024)
    line("A notification of 1,000 by 16", f"{found['notification']:.3f} s", "about 0.3 s")
    line(
        "50 notifications during a run, 99th percentile",
        f"{found['burst_p99']:.2f} s",
        "at most 2 s",
        found["burst_p99"] <= 2,
    )
    line("  until the last had its time of receipt", f"{found['burst_stamp']:.2f} s")
    line("From a table's due moment to its webhook", f"{found['table']:.2f} s", "at most 2 s", found["table"] <= 2)
    if "import" in found:
        ratio(f"Importing {found['import_rows']:,} rows, against polars", found["import"], found["parse"], 4)
        line("  against polars leaving the times as text", f"{found['import'] / found['parse_as_text']:.2f}")
        line("  its memory", f"{found['import_mb']} MB")


def main(sizes):
    results = []
    for points in sizes:
        results.append(measure(points, is_first=not results))
        report(points, results[-1])
    small, large = results[0], results[-1]
    if len(sizes) == 1:
        print("\nPages")
        for name, seconds in small["pages"].items():
            line(name, f"{seconds:.3f} s")
        return
    print(f"\n{sizes[-1]:,} against {sizes[0]:,} points")
    ratio("Settling", large["settle"], small["settle"], round(1.1 * sizes[-1] / sizes[0], 1))
    for name, seconds in large["pages"].items():
        ratio(name, seconds, small["pages"][name], 2)


main([int(size) for size in sys.argv[1:]] or [10_000, 100_000])
