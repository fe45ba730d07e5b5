% A place for each department, so that the flows between them travel least.
include "alldifferent.mzn";
array[int, int] of int: flow;
array[int, int] of int: distance;
set of int: ITEM = index_set_1of2(flow);

array[ITEM] of var ITEM: place;

constraint alldifferent(place);

solve minimize sum(a, b in ITEM where flow[a, b] != 0)(flow[a, b] * distance[place[a], place[b]]);
