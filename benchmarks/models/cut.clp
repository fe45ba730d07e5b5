% The largest cut of a graph, with a variable that names each result.
param nodes;
param edges;
var side[1..nodes] in 0..1;
var cut[1..len(edges)] in 0..1;
var total in 0..len(edges);
forall e in 1..len(edges): cut[e] = 1 <-> side[edges[e, 1]] != side[edges[e, 2]];
total = sum(cut);
maximize total;
