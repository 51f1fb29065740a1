"""The stored results as the tables of the manual."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import mean
from typing import Any

RESULTS = Path(__file__).with_name("results.json")
TABLES = RESULTS.parent.parent / "doc" / "figures"


def stored() -> dict[str, Any]:
    """The last finished run."""
    return json.loads(RESULTS.read_text())


def under(results: dict[str, Any], prefix: str) -> dict[str, Any]:
    """The measurements whose names start with a prefix, by the rest of their names."""
    return {name.removeprefix(f"{prefix}/"): value for name, value in results.items() if name.startswith(f"{prefix}/")}


def duration(seconds: float) -> str:
    """Three digits, in a fitting unit."""
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def times(ratio: float) -> str:
    """A ratio, to three digits."""
    return f"{float(f'{ratio:.3g}'):,.0f}" if ratio >= 100 else f"{ratio:.3g}"


def table_one(results: dict[str, Any], n: int) -> dict[str, Any]:
    """One row of the paper's table. A ratio compares means over the rows on which SIROCCO ran."""
    ours, peer = results[f"ours/{n}"], under(results, f"sirocco/{n}")
    fastest, same_rows = [min(row.values()) for row in peer.values()], [ours[int(row)] for row in peer]
    return {
        "rows": len(ours),
        "sampled": len(peer),
        "stopped": sum(seconds >= results["cap"] for seconds in fastest),
        "sirocco mean": mean(fastest),
        "sirocco max": max(fastest),
        "shipped mean": mean(row["shipped"] for row in peer.values()),
        **{f"{key} mean": mean(row[key] for row in ours) for key in ours[0]},
        **{f"{key} max": max(row[key] for row in ours) for key in ours[0]},
        **{f"{key} ratio": mean(fastest) / mean(row[key] for row in same_rows) for key in ours[0]},
    }


def _table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    body = "".join("   * - " + "\n     - ".join(map(str, row)) + "\n" for row in (header, *rows))
    return f".. list-table::\n   :header-rows: 1\n\n{body}"


def _census_tables(results: dict[str, Any]) -> dict[str, str]:
    rows = {n: table_one(results, n) for n in range(5, 10)}
    braids = [
        [
            n,
            f"{r['sampled']} ({r['stopped']})",
            *(duration(r[key]) for key in ("shipped mean", "sirocco mean", "sirocco max")),
            r["rows"],
            duration(r["braids mean"]),
            duration(r["braids max"]),
            times(r["braids ratio"]),
        ]
        for n, r in rows.items()
    ]
    parts = [
        [
            n,
            duration(r["decomposition mean"]),
            duration(r["decomposition max"]),
            times(r["decomposition ratio"]),
            duration(r["floor mean"]),
            times(r["braids mean"] / r["floor mean"]),
            times(r["first ratio"]),
        ]
        for n, r in rows.items()
    ]
    return {
        "census": _table(
            [
                "lines",
                "SIROCCO rows (stopped)",
                "as shipped",
                "fastest, mean",
                "max",
                "our rows",
                "mean",
                "max",
                "ratio",
            ],
            braids,
        ),
        "parts": _table(
            ["lines", "decomposition, mean", "max", "ratio", "floor", "braids / floor", "ratio, first call"], parts
        ),
    }


def write_tables(results: dict[str, Any]) -> str:
    """Write each table to its file in the manual, and say where."""
    groups: dict[str, list[Any]] = {}
    for name, row in under(results, "groups").items():
        groups.setdefault(name.partition("/")[0], []).append(row)
    group_rows = []
    for name, rows in groups.items():
        peer, ours = (mean(row[key] for row in rows) for key in ("sage", "ours"))
        stopped = sum(row["sage"] >= row["cap"] for row in rows)
        group_rows.append([name, f"{len(rows)} ({stopped})", duration(peer), duration(ours), times(peer / ours)])
    growth = [
        [
            family,
            r["lines"],
            f"{r['letters']:,}",
            duration(r["seconds"]),
            f"{1e9 * r['seconds'] / r['letters']:.1f}",
            f"{1e9 * r['plain']:.1f}",
            times(r["plain"] * r["letters"] / r["seconds"]),
        ]
        for family, sizes in under(results, "growth").items()
        for r in sizes
    ]
    speedups = [
        [
            family,
            times(r["1"] / r["2"]),
            times(r["plain 1"] / r["plain 2"]),
            times((kernels := results[f"kernels/{family}"])["python"] / kernels["compiled"]),
        ]
        for family, r in under(results, "threads").items()
    ]
    calls = [[name, duration(seconds)] for name, seconds in results["calls"].items()]
    if results["megabytes"]:
        calls.append(["peak memory of 200 generic lines, above Sage's own", f"{results['megabytes']:.0f} MB"])
    short, long = results["reading/30"], results["reading/300"]
    tables = _census_tables(results) | {
        "hardware": "{processor}, {cores} cores, {system}; Python {python}, Sage {sage}. As shipped, Sage forked on "
        "{forks} cores. SIROCCO's cap was {cap:.0f} s.\n".format(cap=results["cap"], **results["hardware"]),
        "groups": _table(["arrangements", "rows (stopped)", "Sage", "ours", "ratio"], group_rows),
        "growth": _table(["family", "lines", "letters", "time", "ns a letter", "plain sweep, ns", "ratio"], growth),
        "speedups": _table(
            ["family", "two threads / one, 100 lines", "the machine's best", "compiled / Python, 40 lines"], speedups
        ),
        "calls": _table(["call", "measured"], calls),
        "reading": _table(
            ["form", "30 lines", "300 lines", "ratio"],
            [[form, duration(short[form]), duration(long[form]), times(long[form] / short[form])] for form in short],
        ),
        "limits": _table(
            ["limit", "reading input at the limit", "refusing input far past it"],
            [[f"``{name}``", *map(duration, pair)] for name, pair in under(results, "limit").items()],
        ),
    }
    TABLES.mkdir(exist_ok=True)
    for name, text in tables.items():
        (TABLES / f"{name}.rst").write_text(f".. Written by make bench.\n\n{text}")
    return f"Wrote {RESULTS}, and the tables in {TABLES}."
