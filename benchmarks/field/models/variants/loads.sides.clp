% As loads.clp, with two side constraints. Among each twenty customers, two must share a van, and one
% must come before another on the same round. So its best is above the plain model's.
param vans; param capacity; param demand; param distance;
param stops = len(demand);
param groups = [vans + 20 * g for g in 0..(stops - vans) div 20 - 1];

var next[1..stops] in 1..stops;
var load[1..stops] in 0..capacity;
var van[1..stops] in 1..vans;
var place[1..stops] in 0..stops;

circuit(next);
forall s in 1..vans: load[s] = 0 and van[s] = s and place[s] = 0;
forall s in 1..stops: next[s] <= vans or load[s] + demand[next[s]] <= load[next[s]];
forall s in 1..stops: next[s] > vans -> van[next[s]] = van[s] and place[next[s]] = place[s] + 1;

forall g in groups: van[g + 1] = van[g + 2];
forall g in groups: van[g + 3] = van[g + 4] and place[g + 3] < place[g + 4];

minimize sum(distance[s, next[s]] for s in 1..stops);
show next;
