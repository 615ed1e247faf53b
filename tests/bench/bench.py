#!/usr/bin/env python3
"""Measures ndncache beside its baselines, and prints a Markdown table. docs/performance.md has the method."""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
# Work, ours, baseline, result and target.
Row = tuple[str, str, str, str, str]


class Failed(Exception):
    """A command that did not succeed, with its last words."""


@dataclass
class Usage:
    cpu: float
    wall: float
    mib: float
    out: str


def measure(command: list[str], threads: int = 1) -> Usage:
    environment = {**os.environ, "RAYON_NUM_THREADS": str(threads), "OMP_NUM_THREADS": "1"}
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.monotonic()
        child = subprocess.Popen(command, stdout=out, stderr=err, env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.monotonic() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if child.returncode != 0:
            raise Failed((err.read().strip().splitlines() or [f"exit status {child.returncode}"])[-1])
        return Usage(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024, out.read())


@dataclass
class Bench:
    program: str
    icarus: str
    repeats: int
    folder: Path

    def best(self, command: list[str], threads: int = 1) -> Usage:
        return min((measure(command, threads) for _ in range(self.repeats)), key=lambda usage: usage.wall)

    def run(self, flags: str, *more: str, is_long: bool = False) -> tuple[int, Usage]:
        """The requests and the cost of an embedded run."""
        command = [self.program, "run", "--warmup", "0", "--format", "json", *flags.split(), *more]
        usage = measure(command) if is_long else self.best(command)
        return json.loads(usage.out)["results"][0]["requests"], usage

    def in_ndnsim(self) -> tuple[int, dict[str, Usage]]:
        """The requests of PRIRM's tree in ndnSIM, and its cost less that of starting up."""
        summary = self.folder / "summary.json"

        def scenario(name: str, seconds: float) -> Usage:
            flags = ["--stock"] if name == "stock" else ["--scheme", name, "--summary", str(summary)]
            source = str(ROOT / "examples/scenarios/prirm.cpp")
            return measure([self.program, "ndnsim", *flags, source, "--", f"--duration={seconds}"])

        scenario("stock", 0.001)
        start = scenario("stock", 0.001).cpu
        # In turns, so that a change of the machine's speed reaches all three.
        turns = [{name: scenario(name, 5) for name in ("stock", "prirm", "lce")} for _ in range(self.repeats)]
        costs = {name: min((turn[name] for turn in turns), key=lambda usage: usage.cpu) for name in turns[0]}
        for usage in costs.values():
            usage.cpu -= start
        return json.loads(summary.read_text())["results"][0]["requests"], costs

    def tree(self) -> Iterator[Row]:
        try:
            stock_requests, costs = self.in_ndnsim()
            base = stock_requests / costs["stock"].cpu
        except Failed as failure:
            print(f"SKIPPED the ndnSIM baseline: {failure}", file=sys.stderr)
            costs, base = {}, 0
        for scheme, target in (("lce", 500), ("prirm", 300), ("hcc", 150), ("ncbic", 150)):
            requests, usage = self.run(f"--scheme {scheme}")
            yield speed(f"PRIRM's tree, embedded, `{scheme}`", requests / usage.cpu, "stock ndnSIM", base, target)
        for scheme in ("lce", "prirm") if costs else ():
            ours, stock = costs[scheme], costs["stock"]
            result = f"{ours.cpu / stock.cpu:.2f}× CPU, {ours.mib / stock.mib:.2f}× memory"
            yield f"PRIRM's tree in ndnSIM, `{scheme}`", cost(ours), f"stock: {cost(stock)}", result, "≤ 1.10×"

    def zero_delay(self) -> Iterator[Row]:
        links = [("src", "r1"), *((f"r{n // 2}", f"r{n}") for n in range(2, 16))]
        links += [(f"r{n}", f"u{n}") for n in range(8, 16)]
        tree = self.folder / "tree.txt"
        tree.write_text("".join(f"{a} {b}\n" for a, b in links))
        flags = "--scheme lcd --consumers u* --no-cache u* --catalog 10000 --zipf 0.8 --zipf-q 0 --link-delay 0"
        requests, usage = self.run(flags, "--duration", "25000", "--topology", str(tree))
        base = self.baseline(self.icarus, "icarus", tree)
        yield speed("Reference tree at zero delay, `lcd`", requests / usage.cpu, "Icarus", base, 200)

    def cgtin(self) -> Iterator[Row]:
        flags = "--topology tree:2,3 --link-delay 0 --catalog 40000 --classes 400 --zipf 0.8 --zipf-q 0"
        _, usage = self.run(f"{flags} --cache-size 20 --rate 40 --duration 3125000 --scheme cgtin", is_long=True)
        result = f"{53 * 3600 / usage.cpu:,.0f}×"
        yield "CGTIN's 10⁹ requests, `cgtin`", cost(usage), "the paper: 53 h", result, "about 120 s"

    def betweenness(self) -> Iterator[Row]:
        command = [self.program, "topo", "ba:10000,2", "--format", "json"]
        for threads, name, target in ((1, "one thread", "1×"), (2, "two threads", "1.8×")):
            usage = self.best(command, threads)
            if threads == 1:
                (self.folder / "graph.json").write_text(usage.out)
                base = self.baseline(sys.executable, "igraph", self.folder / "graph.json")
            against = (f"igraph: {base:.2f} s", f"{base / usage.wall:.2f}×") if base else ("skipped", "")
            yield f"Betweenness of `ba:10000,2`, {name}", f"{usage.wall:.2f} s", *against, target

    def sweep(self) -> Iterator[Row]:
        study = self.folder / "study.toml"
        study.write_text('scheme = ["lce", "lcd", "betw", "prirm"]\nduration = 40\nseeds = 6\n')
        command = [self.program, "sweep", str(study), "--out"]
        one, two = (measure([*command, f"{self.folder}/{jobs}", "--jobs", str(jobs)], jobs).wall for jobs in (1, 2))
        yield "A sweep of 24 runs on two cores", f"{two:.1f} s", f"one core: {one:.1f} s", f"{one / two:.2f}×", "1.8×"

    def large(self) -> Iterator[Row]:
        flags = "--topology ba:10000,2 --consumers pick:5000 --catalog 100000000 --cache-size 1000 --scheme lce"
        _, usage = self.run(f"{flags} --rate 20 --duration 100", is_long=True)
        yield "10⁴ nodes, 10⁸ objects, 10⁷ requests, `lce`", cost(usage), "", f"{usage.mib / 1024:.2f} GiB", "< 2 GiB"

    def scaling(self) -> Iterator[Row]:
        pairs = [
            ("requests", "--duration 100", "--duration 1000", "10× CPU, 1× memory"),
            ("catalogue", "--duration 100 --catalog 1000000", "--duration 100 --catalog 10000000", ""),
            ("nodes", *(f"--topology ba:{n},2 --consumers pick:100 --duration 100" for n in (2500, 25000)), ""),
        ]
        for what, small, large, target in pairs:
            before, after = (self.run(f"--scheme lce {flags}", is_long=True)[1] for flags in (small, large))
            result = f"{after.cpu / before.cpu:.1f}× CPU, {after.mib / before.mib:.1f}× memory"
            yield f"Ten times the {what}, `lce`", cost(after), cost(before), result, target

    def trace(self) -> Iterator[Row]:
        path, helper = self.folder / "trace.bin", [sys.executable, str(HERE / "baselines.py")]
        flags = "--topology line:2 --no-cache n0 --link-delay 0 --scheme lce --cache-size 100000 --format json"
        for power, requests in (("⁷", 10**7), ("⁸", 10**8)):
            try:
                measure([*helper, "write-trace", str(path), str(requests)])
                hits, base = map(float, measure([*helper, "libcachesim", str(path)]).out.split()[-2:])
            except Failed as failure:
                print(f"SKIPPED libCacheSim: {failure}", file=sys.stderr)
                return
            usage = measure([self.program, "run", *flags.split(), "--trace", str(path)])
            if abs(json.loads(usage.out)["results"][0]["cache_hit_ratio"] - hits) > 1e-9:
                raise Failed("libCacheSim's hit ratio differs from ndncache's")
            work = f"A trace of 10{power} requests, one LRU cache"
            yield work, cost(usage), f"libCacheSim: {base:.1f} s", f"{base / usage.cpu:.2f}×", "1×"

    def baseline(self, python: str, name: str, path: Path) -> float:
        """The figure that baselines.py prints, or 0 where that cannot run."""
        try:
            command = [python, str(HERE / "baselines.py"), name, str(path)]
            figures = [float(measure(command).out) for _ in range(self.repeats)]
        except (Failed, OSError) as failure:
            print(f"SKIPPED {name}: {failure}", file=sys.stderr)
            return 0
        return max(figures) if name == "icarus" else min(figures)


def cost(usage: Usage) -> str:
    return f"{usage.cpu:.1f} s, {usage.mib:,.0f} MiB"


def speed(work: str, ours: float, name: str, base: float, target: int) -> Row:
    against = (f"{name}: {base:,.0f}/s", f"{ours / base:.0f}×") if base else ("skipped", "")
    return work, f"{ours:,.0f}/s", *against, f"{target}×"


PARTS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    part.__name__: part
    for part in (
        *(Bench.tree, Bench.zero_delay, Bench.cgtin, Bench.trace),
        *(Bench.betweenness, Bench.sweep, Bench.large, Bench.scaling),
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--icarus", default=sys.executable, metavar="PYTHON", help="a Python that can import Icarus")
    parser.add_argument("--program", help="the ndncache to measure; by default this checkout is built")
    parser.add_argument("--repeats", type=int, default=3, help="of each short run, of which the best counts")
    args = parser.parse_args()
    if args.repeats < 1 or set(args.parts) - set(PARTS):
        parser.error(f"--repeats must be at least 1, and each PART one of {', '.join(PARTS)}")
    if not args.program:
        subprocess.run(["cargo", "build", "--release", "--target-dir", "target"], cwd=ROOT, check=True)
    print("| Work | ndncache | Baseline | Result | Target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(args.program or str(ROOT / "target/release/ndncache"), args.icarus, args.repeats, Path(folder))
        for part in args.parts or PARTS:
            for row in PARTS[part](bench):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
