include "circuit.mzn";
int: nodes;
array[1..nodes] of set of int: neighbours;
array[1..nodes] of var 1..nodes: next;

constraint forall(u in 1..nodes)(next[u] in neighbours[u]);
constraint circuit(next) :: domain;

solve :: int_search(next, dom_w_deg, indomain_random) :: restart_geometric(1.5, 100) satisfy;
