% The shortest tour through every town.
include "circuit.mzn";
array[int, int] of int: distance;
set of int: TOWN = index_set_1of2(distance);

array[TOWN] of var TOWN: next;

constraint circuit(next);

solve minimize sum(t in TOWN)(distance[t, next[t]]);
