"""Times another tool on bench.py's input: baselines.py icarus|igraph|libcachesim FILE. Start-up is left out."""

import json
import math
import sys
import time
from pathlib import Path

REQUESTS = 200_000
CATALOG = 10_000


def icarus(edges: str) -> float:
    """Requests per CPU-second, under LCD and LRU."""
    import fnss
    from icarus.execution import exec_experiment
    from icarus.scenarios import IcnTopology, StationaryWorkload

    topology = IcnTopology()
    topology.add_edges_from((line.split() for line in edges.splitlines()), type="internal")
    fnss.set_delays_constant(topology, 1, "ms")
    fnss.set_weights_constant(topology, 1)
    stacks = {"s": ("source", {"contents": range(1, CATALOG + 1)}), "r": ("router", {"cache_size": 100})}
    for node in topology:
        fnss.add_stack(topology, node, *stacks.get(node[0], ("receiver", {})))
    workload = StationaryWorkload(topology, CATALOG, 0.8, n_warmup=0, n_measured=REQUESTS, seed=1)
    start = time.process_time()
    exec_experiment(topology, workload, {}, {"name": "LCD"}, {"name": "LRU"}, {"CACHE_HIT_RATIO": {}})
    return REQUESTS / (time.process_time() - start)


def igraph(text: str) -> float:
    """Seconds for every node's betweenness, which must agree with ours."""
    from igraph import Graph

    ours = json.loads(text)
    graph = Graph()
    graph.add_vertices([node["name"] for node in ours["nodes"]])
    graph.add_edges([(link["source"], link["target"]) for link in ours["links"]])
    start = time.monotonic()
    values = graph.betweenness()
    seconds = time.monotonic() - start
    if not all(math.isclose(a["betweenness"], b, rel_tol=1e-6, abs_tol=1e-6) for a, b in zip(ours["nodes"], values)):
        sys.exit("igraph's betweenness differs from ndncache's")
    return seconds


def write_trace(path: Path, requests: int) -> None:
    """Zipf 0.8 over a million objects, as oracleGeneral."""
    import numpy as np

    random, weights = np.random.default_rng(1), np.arange(1, 1_000_001) ** -0.8
    ids, step = random.permutation(len(weights)), 1_000_000
    records = np.zeros(step, dtype=[("time", "<u4"), ("id", "<u8"), ("size", "<u4"), ("next", "<i8")])
    records["size"], records["next"] = 1, -1
    with path.open("wb") as file:
        for start in range(0, requests, step):
            records["time"] = np.arange(start, start + step) // 10_000
            records["id"] = random.permutation(np.repeat(ids, random.multinomial(step, weights / weights.sum())))
            records.tofile(file)


def libcachesim(path: Path) -> str:
    """The hit ratio and the CPU seconds of an LRU cache of 100,000 objects."""
    import libcachesim as lcs

    start = time.process_time()
    reader = lcs.TraceReader(str(path), lcs.TraceType.ORACLE_GENERAL_TRACE, lcs.ReaderInitParam(ignore_obj_size=True))
    missed, _ = lcs.LRU(cache_size=100_000).process_trace(reader)
    return f"{1 - missed} {time.process_time() - start}"


if __name__ == "__main__":
    name, file = sys.argv[1], Path(sys.argv[2])
    if name == "write-trace":
        write_trace(file, int(sys.argv[3]))
    else:
        print(
            libcachesim(file) if name == "libcachesim" else {"icarus": icarus, "igraph": igraph}[name](file.read_text())
        )
