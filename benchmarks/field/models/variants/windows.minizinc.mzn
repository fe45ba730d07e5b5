% As loads.minizinc.mzn, with opening hours, and stated by predecessors. Driving takes as long as the
% distance.
include "circuit.mzn";
include "inverse.mzn";
int: vans;
int: capacity;
array[int] of int: demand;
array[int] of int: opens;
array[int] of int: closes;
array[int] of int: service;
array[int, int] of int: distance;
int: stops = length(demand);
set of int: VAN = 1..vans;
set of int: STOP = 1..stops;
set of int: NODE = 1..stops + vans;
array[NODE] of int: place = [if n <= stops then n else n - stops endif | n in NODE];
array[NODE] of int: stay = [service[place[n]] | n in NODE];
array[NODE, NODE] of int: apart = array2d(NODE, NODE, [distance[place[a], place[b]] | a, b in NODE]);

array[NODE] of var NODE: successor :: add_to_output;
array[NODE] of var NODE: predecessor;
array[NODE] of var VAN: vehicle;
array[NODE] of var 0..capacity: load;
array[NODE] of var 0..closes[1]: begins;
var int: total = sum(s in STOP)(apart[s, successor[s]]);
array[STOP] of int: next :: output_only :: add_to_output =
    [let {int: n = fix(successor[s])} in if n <= stops then n else fix(successor[n]) endif | s in STOP];

constraint circuit(successor) /\ inverse(successor, predecessor);
constraint forall(v in VAN)(successor[stops + v] = v mod vans + 1);
constraint forall(v in VAN)(vehicle[v] = v /\ vehicle[stops + v] = v /\ load[v] = 0 /\ begins[v] = 0);
constraint forall(n in NODE)(opens[place[n]] <= begins[n] /\ begins[n] <= closes[place[n]]);
constraint forall(n in NODE where n > vans)(
    vehicle[n] = vehicle[predecessor[n]]
    /\ load[n] = load[predecessor[n]] + demand[place[n]]
    /\ begins[n] >= begins[predecessor[n]] + stay[predecessor[n]] + apart[predecessor[n], n]);

solve minimize total;
