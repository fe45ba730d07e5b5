% Colour a graph with k colours.
% The default is a wheel with five spokes. For another graph: -d graph.col -D k=15
param nodes = 6;
param edges = [(1, 2), (2, 3), (3, 4), (4, 5), (5, 1), (6, 1), (6, 2), (6, 3), (6, 4), (6, 5)];
param k = 4;
var color[1..nodes] in 1..k;

forall (u, v) in edges where u != v: color[u] != color[v];
