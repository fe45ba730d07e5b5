% Vans of one capacity serve every customer. Each van has a start and an end copy of the depot, and
% each end leads to the next van's start. Stops 1..vans are the starts.
include "circuit.mzn";
int: vans;
int: capacity;
array[int] of int: demand;
array[int, int] of int: distance;
int: stops = length(demand);
set of int: VAN = 1..vans;
set of int: STOP = 1..stops;
set of int: CUSTOMER = vans + 1..stops;
set of int: NODE = 1..stops + vans;
array[NODE] of int: place = [if n <= stops then n else n - stops endif | n in NODE];
array[STOP, NODE] of int: apart = array2d(STOP, NODE, [distance[a, place[b]] | a in STOP, b in NODE]);

array[NODE] of var NODE: successor :: add_to_output;
array[NODE] of var NODE: predecessor;
array[NODE] of var VAN: vehicle;
array[NODE] of var 0..capacity: load;
array[STOP] of int: next :: output_only :: add_to_output =
    [let {int: n = fix(successor[s])} in if n <= stops then n else fix(successor[n]) endif | s in STOP];

constraint circuit(successor) /\ circuit(predecessor);
constraint forall(n in NODE)(successor[predecessor[n]] = n /\ predecessor[successor[n]] = n);
constraint forall(v in VAN)(successor[stops + v] = v mod vans + 1);
constraint forall(v in VAN)(vehicle[v] = v /\ vehicle[stops + v] = v /\ load[v] = 0);
constraint forall(s in STOP)(vehicle[successor[s]] = vehicle[s]);
constraint forall(s in CUSTOMER)(vehicle[predecessor[s]] = vehicle[s]);
constraint forall(s in STOP)(load[s] + demand[s] = load[successor[s]]);

solve minimize sum(s in STOP)(apart[s, successor[s]]);
