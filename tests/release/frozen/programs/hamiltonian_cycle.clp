% A cycle through every vertex; next[u] follows u.
% The default is a cube. For another graph: -d graph.hcp
param nodes = 8;
param edges = [(1, 2), (2, 3), (3, 4), (4, 1), (5, 6), (6, 7), (7, 8), (8, 5),
               (1, 5), (2, 6), (3, 7), (4, 8)];
var next[1..nodes] in 1..nodes;

forall u in 1..nodes: next[u] in [a + b - u for (a, b) in edges where a = u or b = u];
circuit(next);
