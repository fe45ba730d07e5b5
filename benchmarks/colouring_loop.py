"""The baseline: GENET for graph colouring alone, with dense weights. `engine` compiles it."""

import cython
from cython.cimports.libc.stdlib import calloc, free


@cython.cfunc
def _array(values: list[int]) -> cython.p_int:
    items = cython.cast(cython.p_int, calloc(len(values) + 1, cython.sizeof(cython.int)))
    for index, value in enumerate(values):
        items[index] = value
    return items


@cython.cclass
class ColouringLoop:
    nodes: cython.int
    k: cython.int
    starts: cython.p_int  # of each vertex's arcs
    targets: cython.p_int
    weights: cython.p_int  # by vertex, then colour, then arc, so that a move reads them in order
    penalties: cython.p_int
    colours: cython.p_int
    ties: cython.p_int
    state: cython.ulonglong

    def __init__(self, nodes: int, edges: list[list[int]], k: int, seed: int) -> None:
        near: list[list[int]] = [[] for _ in range(nodes)]
        for u, v in edges:
            near[u - 1].append(v - 1)
            near[v - 1].append(u - 1)
        starts = [sum([len(row) for row in near[:u]]) for u in range(nodes + 1)]
        self.nodes, self.k, self.state = nodes, k, seed + 1
        self.starts, self.targets = _array(starts), _array([v for row in near for v in row])
        self.weights, self.penalties = _array([1] * (starts[-1] * k)), _array([0] * (nodes * k))
        self.colours, self.ties = _array([self.below(k) for _ in near]), _array([0] * k)
        for u in range(nodes):
            for v in near[u]:
                self.penalties[v * k + self.colours[u]] += 1

    def __dealloc__(self) -> None:
        free(self.starts)
        free(self.targets)
        free(self.weights)
        free(self.penalties)
        free(self.colours)
        free(self.ties)

    @cython.cfunc
    def below(self, bound: cython.int) -> cython.int:
        self.state = self.state * cython.cast(cython.ulonglong, 6364136223846793005) + 1
        return ((self.state >> 32) * bound) >> 32

    @cython.cfunc
    def weights_of(self, u: cython.int, colour: cython.int) -> cython.p_int:
        return (
            self.weights + self.starts[u] * self.k + colour * (self.starts[u + 1] - self.starts[u])
        )

    @cython.cfunc
    def update(self, u: cython.int) -> cython.int:
        """Returns 1 if the vertex moves."""
        k, penalties, old = self.k, self.penalties, self.colours[u]
        own, count = penalties + u * k, 0
        best = own[old]
        for colour in range(k):
            best = min(best, own[colour])
        if best == own[old]:
            return 0
        for colour in range(k):
            if own[colour] == best:
                self.ties[count] = colour
                count += 1
        new = self.colours[u] = self.ties[self.below(count)]
        targets, off, on = (
            self.targets + self.starts[u],
            self.weights_of(u, old),
            self.weights_of(u, new),
        )
        for arc in range(self.starts[u + 1] - self.starts[u]):
            penalties[targets[arc] * k + old] -= off[arc]
            penalties[targets[arc] * k + new] += on[arc]
        return 1

    @cython.cfunc
    def learn(self) -> cython.int:
        """Returns the number of conflicts, counted from both ends."""
        conflicts = 0
        for u in range(self.nodes):
            colour, targets = self.colours[u], self.targets + self.starts[u]
            if self.penalties[u * self.k + colour] > 0:
                for arc in range(self.starts[u + 1] - self.starts[u]):
                    if self.colours[targets[arc]] == colour:
                        self.weights_of(u, colour)[arc] += 1
                        self.penalties[u * self.k + colour] += 1
                        conflicts += 1
        return conflicts

    def run(self, cycles: cython.long) -> int:
        """Returns the number of moves."""
        moves: cython.long = 0
        for _ in range(cycles):
            before = moves - 1
            while moves > before:
                before = moves
                for u in range(self.nodes):
                    if self.penalties[u * self.k + self.colours[u]] > 0:
                        moves += self.update(u)
            if self.learn() == 0:
                break
        return moves
