include "disjunctive_strict.mzn";
array[int, int] of int: machine;
array[int, int] of int: duration;
set of int: Job = index_set_1of2(machine);
set of int: Step = index_set_2of2(machine);
array[Job, Step] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall(j in Job, s in Step)(
    start[j, s] + duration[j, s] <= if s = max(Step) then makespan else start[j, s + 1] endif);
constraint forall(m in Step)(disjunctive_strict(
    [start[j, s] | j in Job, s in Step where machine[j, s] = m],
    [duration[j, s] | j in Job, s in Step where machine[j, s] = m]));

solve :: int_search(array1d(start) ++ [makespan], dom_w_deg, indomain_min)
      :: restart_geometric(1.5, 100) minimize makespan;
