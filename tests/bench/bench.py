#!/usr/bin/env python3
"""Measures ndncache beside its baselines, and prints a Markdown table. docs/performance.md has the method."""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from statistics import median

from timing import Failed, Usage, cost, cpu, growth, in_turns, measure, ratio

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
# Work, ours, baseline and result.
Row = tuple[str, str, str, str]
Work = Callable[[], Usage]

TREE = "--duration 300 --scheme"
ISP = "--producers gw-*&degree:5&first --consumers leaf-* --catalog 1000000 --cache-size 1000 --rate 10 --duration 2000"
FLOOD = "--topology locality:50 --consumers all --forwarding flood --scheme lce --duration 40"
LARGE = "--topology ba:10000,2 --consumers pick:5000 --catalog 100000000 --cache-size 1000 --scheme lce --rate 20"
CGTIN = (
    "--topology tree:2,3 --link-delay 0 --catalog 40000 --classes 400 --zipf 0.8 --zipf-q 0 --cache-size 20 --rate 40"
)


def result(usage: Usage, key: str) -> float:
    return float(json.loads(usage.out)["results"][0][key])


def rates(usages: list[Usage], key: str = "requests") -> list[float]:
    return [result(usage, key) / usage.cpu for usage in usages]


def figures(usages: list[Usage]) -> list[float]:
    """The last word that baselines.py printed in each turn."""
    return [float(usage.out.split()[-1]) for usage in usages]


def speed(work: str, ours: list[float], name: str, base: list[float]) -> Row:
    return work, f"{median(ours):,.0f}/s", f"{name}: {median(base):,.0f}/s", f"{ratio(ours, base):.0f}×"


def baseline(*arguments: object, python: str = sys.executable) -> Work:
    return partial(measure, [python, str(HERE / "baselines.py"), *map(str, arguments)])


@dataclass
class Bench:
    program: str
    icarus: str
    isp_map: Path
    repeats: int
    folder: Path

    def run(self, flags: str, *more: str) -> Work:
        return partial(measure, [self.program, "run", "--warmup", "0", "--format", "json", *flags.split(), *more])

    def scenario(self, scheme: str, seconds: float) -> Usage:
        """PRIRM's tree in ndnSIM, with its summary as the output."""
        summary, source = self.folder / "summary.json", str(ROOT / "examples/scenarios/prirm.cpp")
        flags = ["--stock"] if scheme == "stock" else ["--scheme", scheme, "--summary", str(summary)]
        usage = measure([self.program, "ndnsim", *flags, source, "--", f"--duration={seconds}"])
        return replace(usage, out="" if scheme == "stock" else summary.read_text())

    def tree(self) -> Iterator[Row]:
        self.scenario("stock", 0.001)
        start = median(self.scenario("stock", 0.001).cpu for _ in range(3))

        def in_ndnsim(scheme: str) -> Usage:
            usage = self.scenario(scheme, 5)
            return replace(usage, cpu=usage.cpu - start)

        schemes = ("lce", "prirm", "hcc", "ncbic")
        works = [partial(in_ndnsim, scheme) for scheme in ("prirm", "lce", "stock")]
        prirm, lce, stock, *embedded = in_turns(self.repeats, *works, *(self.run(TREE, name) for name in schemes))
        base = [result(lce[0], "requests") / seconds for seconds in cpu(stock)]
        for scheme, usages in zip(schemes, embedded):
            yield speed(f"PRIRM's tree, embedded, `{scheme}`", rates(usages), "stock ndnSIM", base)
        for scheme, usages in (("lce", lce), ("prirm", prirm)):
            yield f"PRIRM's tree in ndnSIM, `{scheme}`", cost(usages), f"stock: {cost(stock)}", growth(usages, stock)

    def per_packet(self, name: str, scheme: str, work: Work) -> Row:
        """The CPU time for each link crossing, beside that of the same scheme on PRIRM's tree."""
        ours, tree = in_turns(self.repeats, work, self.run(TREE, scheme))
        large, small = ([1e9 / rate for rate in rates(usages, "packets")] for usages in (ours, tree))
        both = f"{median(large):.0f} ns a crossing; {cost(ours)}", f"PRIRM's tree: {median(small):.0f} ns"
        return f"{name}, `{scheme}`", *both, f"{ratio(large, small):.1f}× CPU"

    def isp(self) -> Iterator[Row]:
        for scheme in ("lce", "prirm"):
            work = self.run(ISP, "--topology", str(self.isp_map), "--scheme", scheme)
            yield self.per_packet("AS-3967, 10⁶ objects, caches of 1,000", scheme, work)

    def flood(self) -> Iterator[Row]:
        yield self.per_packet("`locality:50`, flooded", "lce", self.run(FLOOD))

    def large(self) -> Iterator[Row]:
        yield self.per_packet("10⁴ nodes, 10⁸ objects, 10⁷ requests", "lce", self.run(LARGE, "--duration", "100"))

    def zero_delay(self) -> Iterator[Row]:
        links = [("src", "r1"), *((f"r{n // 2}", f"r{n}") for n in range(2, 16))]
        links += [(f"r{n}", f"u{n}") for n in range(8, 16)]
        tree = self.folder / "tree.txt"
        tree.write_text("".join(f"{a} {b}\n" for a, b in links))
        flags = "--scheme lcd --consumers u* --no-cache u* --catalog 10000 --zipf 0.8 --zipf-q 0 --link-delay 0"
        work = self.run(flags, "--duration", "25000", "--topology", str(tree))
        icarus, ours = in_turns(self.repeats, baseline("icarus", tree, python=self.icarus), work)
        yield speed("Reference tree at zero delay, `lcd`", rates(ours), "Icarus", figures(icarus))

    def cgtin(self) -> Iterator[Row]:
        usage = self.run(CGTIN, "--duration", "3125000", "--scheme", "cgtin")()
        yield "CGTIN's 10⁹ requests, `cgtin`", cost([usage]), "the paper: 53 h", f"{53 * 3600 / usage.cpu:,.0f}×"

    def trace(self) -> Iterator[Row]:
        path = self.folder / "trace.bin"
        flags = "--topology line:2 --no-cache n0 --link-delay 0 --scheme lce --cache-size 100000"
        for power, requests in (("⁷", 10**7), ("⁸", 10**8)):
            baseline("write-trace", path, requests)()
            base, ours = in_turns(self.repeats, baseline("libcachesim", path), self.run(flags, "--trace", str(path)))
            if abs(result(ours[0], "cache_hit_ratio") - float(base[0].out.split()[-2])) > 1e-9:
                sys.exit("libCacheSim's hit ratio differs from ndncache's")
            against = f"libCacheSim: {median(figures(base)):.1f} s", f"{ratio(figures(base), cpu(ours)):.2f}×"
            yield f"A trace of 10{power} requests, one LRU cache", cost(ours), *against

    def betweenness(self) -> Iterator[Row]:
        command, graph = [self.program, "topo", "ba:10000,2", "--format", "json"], self.folder / "graph.json"
        graph.write_text(measure(command).out)
        works = (partial(measure, command, threads) for threads in (1, 2))
        base, *ours = in_turns(self.repeats, baseline("igraph", graph), *works)
        for name, usages in zip(("one thread", "two threads"), ours):
            walls = [usage.wall for usage in usages]
            against = f"igraph: {median(figures(base)):.2f} s", f"{ratio(figures(base), walls):.2f}×"
            yield f"Betweenness of `ba:10000,2`, {name}", f"{median(walls):.2f} s", *against

    def sweep(self) -> Iterator[Row]:
        study = self.folder / "study.toml"
        study.write_text('scheme = ["lce", "lcd", "betw", "prirm"]\nduration = 40\nseeds = 6\n')

        def on(cores: int) -> Usage:
            out = tempfile.mkdtemp(dir=self.folder)
            return measure([self.program, "sweep", str(study), "--out", out, "--jobs", str(cores)], cores)

        one, two = ([use.wall for use in usages] for usages in in_turns(self.repeats, partial(on, 1), partial(on, 2)))
        against = f"one core: {median(one):.1f} s", f"{ratio(one, two):.2f}×"
        yield "A sweep of 24 runs on two cores", f"{median(two):.1f} s", *against

    def scaling(self) -> Iterator[Row]:
        pairs = [
            ("requests", "--duration 100", "--duration 1000"),
            ("catalogue", "--duration 100 --catalog 1000000", "--duration 100 --catalog 10000000"),
            ("nodes", *(f"--topology ba:{n},2 --consumers pick:100 --duration 100" for n in (2500, 25000))),
        ]
        for what, *sizes in pairs:
            before, after = in_turns(self.repeats, *(self.run(flags, "--scheme", "lce") for flags in sizes))
            yield f"Ten times the {what}, `lce`", cost(after), cost(before), growth(after, before)


PARTS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    part.__name__: part
    for part in (
        *(Bench.tree, Bench.isp, Bench.flood, Bench.large, Bench.zero_delay, Bench.cgtin),
        *(Bench.trace, Bench.betweenness, Bench.sweep, Bench.scaling),
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    isp_map = ROOT.parent / "shared/topologies/3967.r0-conv-annotated.txt"
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--icarus", default=sys.executable, metavar="PYTHON", help="a Python that can import Icarus")
    parser.add_argument("--isp-map", type=Path, default=isp_map, help="Rocketfuel's AS-3967, in ndnSIM's format")
    parser.add_argument("--program", help="the ndncache to measure; by default this checkout is built")
    parser.add_argument("--repeats", type=int, default=3, help="the turns of each comparison, whose median counts")
    args = parser.parse_args()
    if args.repeats < 1 or set(args.parts) - set(PARTS):
        parser.error(f"--repeats must be at least 1, and each PART one of {', '.join(PARTS)}")
    if not args.program:
        subprocess.run(["cargo", "build", "--release", "--target-dir", "target"], cwd=ROOT, check=True)
    print("| Work | ndncache | Baseline | Result |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        program = args.program or str(ROOT / "target/release/ndncache")
        bench = Bench(program, args.icarus, args.isp_map, args.repeats, Path(folder))
        for part in args.parts or PARTS:
            try:
                for row in PARTS[part](bench):
                    print(f"| {' | '.join(row)} |", flush=True)
            except Failed as failure:
                print(f"SKIPPED {part}: {failure}", file=sys.stderr)


if __name__ == "__main__":
    main()
