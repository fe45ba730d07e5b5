"""Strongly connected components, by Tarjan's method without recursion."""

import cython
from cython.cimports.clpgenet.kernel.layout import Int, Small, Smalls
from cython.cimports.clpgenet.kernel.trail import Trail


class Components:
    """To give a graph: for each node in turn, append to `targets` and then call `end_node`."""

    def __init__(self, trail: Trail, nodes: Int, edges: Int) -> None:
        zeros = [0] * (nodes + 1)
        self.targets = cython.cast(Smalls, trail.allocate(edges, cython.sizeof(Small)))
        self.starts, self.component = trail.copy(zeros), trail.copy(zeros)
        self.order, self.lowest = trail.copy(zeros), trail.copy(zeros)
        self.cursor, self.path = trail.copy(zeros), trail.copy(zeros)
        self.unplaced = trail.copy(zeros)
        self.node_count = self.edge_count = 0

    def clear(self) -> cython.void:
        self.node_count = self.edge_count = 0

    def end_node(self) -> cython.void:
        self.node_count += 1
        self.starts[self.node_count] = self.edge_count

    def find(self) -> Int:
        """Number each node's `component`, and return how many there are."""
        order, lowest, cursor, component = self.order, self.lowest, self.cursor, self.component
        for node in range(self.node_count):
            order[node], component[node], cursor[node] = 0, -1, self.starts[node]
        visited, found, waiting = 0, 0, 0
        for root in range(self.node_count):
            depth: Int = order[root] == 0
            self.path[0] = root
            while depth > 0:
                node = self.path[depth - 1]
                if order[node] == 0:
                    visited += 1
                    order[node] = lowest[node] = visited
                    self.unplaced[waiting] = node
                    waiting += 1
                edge, end = cursor[node], self.starts[node + 1]
                while edge < end and order[self.targets[edge]] != 0:
                    if component[self.targets[edge]] < 0:
                        lowest[node] = min(lowest[node], lowest[self.targets[edge]])
                    edge += 1
                cursor[node] = edge
                if edge < end:
                    self.path[depth] = self.targets[edge]
                    depth += 1
                    continue
                depth -= 1
                if lowest[node] == order[node]:
                    while component[node] < 0:
                        waiting -= 1
                        component[self.unplaced[waiting]] = found
                    found += 1
        return found
