% The job shop with no global constraint: two tasks on one machine run in one order or the other.
param machine; param duration;
param jobs = len(machine);
param steps = len(machine[1]);
param on = [[(j, s) for j in 1..jobs, s in 1..steps where machine[j, s] = m] for m in 1..steps];

var start[1..jobs, 1..steps] in 0..sum(duration);
var makespan in 0..sum(duration);
let ends[j in 1..jobs, s in 1..steps] = start[j, s] + duration[j, s];

forall j in 1..jobs, s in 1..steps-1: ends[j, s] <= start[j, s + 1];
forall j in 1..jobs: ends[j, steps] <= makespan;
forall m in 1..steps, (j, s) in on[m], (k, t) in on[m] where j < k:
    ends[j, s] <= start[k, t] or ends[k, t] <= start[j, s];

minimize makespan;
show start;
