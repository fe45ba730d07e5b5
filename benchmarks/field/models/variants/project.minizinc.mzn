% Task t takes duration[t], and holds use[r, t] of resource r.
include "cumulative.mzn";
array[int] of int: duration;
array[int, int] of int: use;
array[int] of int: capacity;
array[int, int] of int: precedes;
set of int: TASK = index_set(duration);

array[TASK] of var 0..sum(duration): start;
var int: makespan = max(t in TASK)(start[t] + duration[t]);

constraint forall(p in index_set_1of2(precedes))(
    start[precedes[p, 1]] + duration[precedes[p, 1]] <= start[precedes[p, 2]]);
constraint forall(r in index_set(capacity))(cumulative(start, duration, row(use, r), capacity[r]));

solve minimize makespan;
