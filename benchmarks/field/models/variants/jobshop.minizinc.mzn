% Step s of job j takes duration[j, s] on machine[j, s].
include "disjunctive.mzn";
array[int, int] of int: machine;
array[int, int] of int: duration;
set of int: JOB = index_set_1of2(machine);
set of int: STEP = index_set_2of2(machine);
int: last = max(STEP);

array[JOB, STEP] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall(j in JOB, s in 1..last - 1)(start[j, s] + duration[j, s] <= start[j, s + 1]);
constraint forall(j in JOB)(start[j, last] + duration[j, last] <= makespan);
constraint forall(m in STEP)(disjunctive([start[j, s] | j in JOB, s in STEP where machine[j, s] = m],
                                         [duration[j, s] | j in JOB, s in STEP where machine[j, s] = m]));

solve minimize makespan;
