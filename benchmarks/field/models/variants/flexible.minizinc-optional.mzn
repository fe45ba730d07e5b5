% The flexible job shop with an optional task for each task and machine.
include "globals.mzn";
array[int, int] of int: time;
array[int, int] of int: precedes;
set of int: TASK = index_set_1of2(time);
set of int: MACHINE = index_set_2of2(time);
int: horizon = sum(t in TASK)(max(row(time, t)));

array[TASK] of var 0..horizon: start :: add_to_output;
array[TASK] of var 1..max(time): duration;
array[TASK, MACHINE] of var opt 0..horizon: on;
array[TASK] of int: machine :: output_only :: add_to_output =
    [sum(m in MACHINE)(m * occurs(fix(on[t, m]))) | t in TASK];

constraint forall(t in TASK)(alternative(start[t], duration[t], row(on, t), row(time, t)));
constraint forall(t in TASK, m in MACHINE where time[t, m] = 0)(absent(on[t, m]));
constraint forall(p in index_set_1of2(precedes))(
    start[precedes[p, 1]] + duration[precedes[p, 1]] <= start[precedes[p, 2]]);
constraint forall(m in MACHINE)(disjunctive(col(on, m), col(time, m)));

solve minimize max(t in TASK)(start[t] + duration[t]);
