% Each task has a choice of machines. A time of 0 means that the machine cannot do it.
include "disjunctive.mzn";
array[int, int] of int: time;
array[int, int] of int: precedes;
set of int: TASK = index_set_1of2(time);
set of int: MACHINE = index_set_2of2(time);
int: horizon = sum(t in TASK)(max(row(time, t)));

array[TASK] of var MACHINE: machine;
array[TASK] of var 0..horizon: start;
array[TASK] of var 1..max(time): duration;
var 0..horizon: makespan;

constraint forall(t in TASK)(duration[t] = time[t, machine[t]] /\ start[t] + duration[t] <= makespan);
constraint forall(p in index_set_1of2(precedes))(
    start[precedes[p, 1]] + duration[precedes[p, 1]] <= start[precedes[p, 2]]);
constraint forall(m in MACHINE, able in [{t | t in TASK where time[t, m] > 0}] where able != {})(
    disjunctive([start[t] | t in able], [if machine[t] = m then time[t, m] else 0 endif | t in able]));

solve minimize makespan;
