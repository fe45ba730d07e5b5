"""Instances that need no public data. All but the schedules are built around a solution."""

from itertools import combinations
from random import Random
from typing import Any

Params = dict[str, Any]


def coloring(nodes: int, k: int, edges: int, seed: int = 0) -> Params:
    random = Random(seed)
    hidden = random.sample(range(nodes), nodes)
    pairs = [
        (u + 1, v + 1) for u, v in combinations(range(nodes), 2) if (hidden[u] - hidden[v]) % k
    ]
    return {"nodes": nodes, "k": k, "edges": sorted(random.sample(pairs, edges))}


def hypercoloring(nodes: int, k: int, edges: int, hyperarcs: int, seed: int = 0) -> Params:
    random = Random(seed)
    hidden = [random.randrange(k) for _ in range(nodes + 1)]

    def pairs(count: int, width: int) -> list[tuple[int, ...]]:
        found: dict[tuple[int, ...], None] = {}
        while len(found) < count:
            chosen = [sorted(random.sample(range(1, nodes + 1), 2)) for _ in range(width)]
            if any(hidden[u] != hidden[v] for u, v in chosen):
                found[tuple(vertex for pair in chosen for vertex in pair)] = None
        return list(found)

    return {"nodes": nodes, "k": k, "edges": pairs(edges, 1), "hyperarcs": pairs(hyperarcs, 2)}


def latin(order: int, holes: int, seed: int = 0) -> Params:
    random = Random(seed)
    rows, columns, symbols = (random.sample(range(order), order) for _ in range(3))
    start = [[symbols[(row + column) % order] + 1 for column in columns] for row in rows]
    for cell in random.sample(range(order * order), holes):
        start[cell // order][cell % order] = 0
    return {"N": order, "start": start}


def carseq(cars: int, load: float, seed: int = 0) -> Params:
    random, capacity, window = Random(seed), [1, 2, 1, 2, 1], [2, 3, 3, 5, 5]
    line: list[list[int]] = []
    for _ in range(cars):
        used = [sum(car[o] for car in line[1 - size :]) for o, size in enumerate(window)]
        line.append(
            [
                int(n < most and random.random() < load)
                for n, most in zip(used, capacity, strict=True)
            ]
        )
    needs = sorted(map(list, set(map(tuple, line))))
    demand = [line.count(car) for car in needs]
    return {"demand": demand, "capacity": capacity, "window": window, "needs": needs}


def hamiltonian_cycle(nodes: int, chords: int, seed: int = 0) -> Params:
    random = Random(seed)
    tour = random.sample(range(1, nodes + 1), nodes)
    edges = {tuple(sorted((tour[place - 1], vertex))) for place, vertex in enumerate(tour)}
    while len(edges) < nodes + chords:
        edges.add(tuple(sorted(random.sample(tour, 2))))
    return {"nodes": nodes, "edges": sorted(edges)}


def jobshop(jobs: int, machines: int, seed: int = 0) -> Params:
    random = Random(seed)
    return {
        "machine": [random.sample(range(1, machines + 1), machines) for _ in range(jobs)],
        "duration": [[random.randint(1, 99) for _ in range(machines)] for _ in range(jobs)],
    }


def rlfap(links: int, pairs: int, seed: int = 0) -> Params:
    random, gap = Random(seed), 240
    low = list(range(10, 150, 10))
    hidden = [
        f + side for f in random.choices(low, k=links // 2) for side in random.sample((0, gap), 2)
    ]
    apart: list[tuple[int, int, int]] = []
    while len(apart) < pairs:
        (i, j), distance = random.sample(range(links), 2), random.choice([5, 15, 35, 55])
        if abs(hidden[i] - hidden[j]) > distance:
            apart.append((i + 1, j + 1, distance))
    exact = [(i, i + 1, gap) for i in range(1, links, 2)]
    return {
        "bands": [low + [f + gap for f in low]],
        "band": [1] * links,
        "apart": apart,
        "exact": exact,
    }


def project(tasks: int, resources: int = 4, seed: int = 0) -> Params:
    """About four tasks fit at once, which is far fewer than the precedences allow."""
    random = Random(seed)
    precedes = [
        (earlier, task)
        for task in range(4, tasks + 1)
        for earlier in random.sample(range(max(1, task - 30), task), random.randint(1, 2))
    ]
    return {
        "duration": [random.randint(1, 10) for _ in range(tasks)],
        "use": [
            [random.randint(1, 10) * (random.random() < 0.75) for _ in range(tasks)]
            for _ in range(resources)
        ],
        "capacity": [random.randint(15, 20) for _ in range(resources)],
        "precedes": precedes,
    }
