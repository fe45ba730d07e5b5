% The shortest tour through every town; next[u] follows u. For a TSPLIB file: -d towns.tsp
param nodes = 4;
param distance = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]];
param fixed_edges = [];   % those that the tour must use
var next[1..nodes] in 1..nodes;

forall (a, b) in fixed_edges: next[a] = b or next[b] = a;
circuit(next);
minimize sum(distance[u, next[u]] for u in 1..nodes);
