% Graph colouring with hyper-arcs: at least one of a hyper-arc's two pairs must differ.
% A hyper-arc (a, b, c, d) stands for the pairs (a, b) and (c, d).
param nodes = 6;
param k = 3;
param edges = [(1, 2), (1, 3), (2, 3), (2, 4), (3, 4), (3, 5), (4, 5), (5, 6)];
param hyperarcs = [(1, 4, 1, 6), (2, 5, 4, 6), (3, 6, 1, 5)];
var color[1..nodes] in 1..k;

forall (u, v) in edges: color[u] != color[v];
forall (a, b, c, d) in hyperarcs: color[a] != color[b] or color[c] != color[d];
