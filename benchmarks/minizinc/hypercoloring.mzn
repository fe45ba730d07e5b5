int: nodes;
int: k;
array[int, 1..2] of int: edges;
array[1..nodes] of var 1..k: color;

constraint forall(e in index_set_1of2(edges) where edges[e, 1] != edges[e, 2])(
    color[edges[e, 1]] != color[edges[e, 2]]);

array[int, 1..4] of int: hyperarcs;
constraint forall(h in index_set_1of2(hyperarcs))(
    color[hyperarcs[h, 1]] != color[hyperarcs[h, 2]]
    \/ color[hyperarcs[h, 3]] != color[hyperarcs[h, 4]]);

solve :: int_search(color, dom_w_deg, indomain_min) :: restart_geometric(1.5, 100) satisfy;
