int: nodes;
int: k;
array[int, 1..2] of int: edges;
array[1..nodes] of var 1..k: color;

constraint forall(e in index_set_1of2(edges) where edges[e, 1] != edges[e, 2])(
    color[edges[e, 1]] != color[edges[e, 2]]);

solve :: int_search(color, dom_w_deg, indomain_min) :: restart_geometric(1.5, 100) satisfy;
