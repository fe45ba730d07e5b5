include "inverse.mzn";
array[1..4] of var 1..4: task;
array[1..4] of var 1..4: worker;
constraint inverse(task, worker) /\ task[1] < worker[2];
solve satisfy;
