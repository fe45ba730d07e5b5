% The jobs pass every machine in one order. start[k, m] is for the k-th job.
include "all_different.mzn";
array[int, int] of int: time;
set of int: JOB = index_set_1of2(time);
set of int: MACHINE = index_set_2of2(time);

array[JOB] of var JOB: order :: add_to_output;
array[JOB, MACHINE] of var 0..sum(time): start;

constraint all_different(order);
constraint forall(k in JOB, m in MACHINE where m > 1)(start[k, m] >= start[k, m - 1] + time[order[k], m - 1]);
constraint forall(k in JOB, m in MACHINE where k > 1)(start[k, m] >= start[k - 1, m] + time[order[k - 1], m]);

solve minimize start[max(JOB), max(MACHINE)] + time[order[max(JOB)], max(MACHINE)];
