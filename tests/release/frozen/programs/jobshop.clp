% Job-shop scheduling: two tasks on one machine run in one order or the other.
% Step s of job j takes duration[j, s] on machine[j, s].
param machine = [[1, 2, 3], [2, 1, 3], [3, 2, 1], [1, 3, 2]];
param duration = [[4, 3, 2], [2, 5, 3], [3, 3, 4], [2, 4, 3]];
param jobs = len(machine);
param steps = len(machine[1]);
param horizon = sum(duration);
var start[1..jobs, 1..steps] in 0..horizon;
var makespan in 0..horizon;

before(j, s, k, t) :- start[j, s] + duration[j, s] <= start[k, t];

forall j in 1..jobs, s in 1..steps-1: before(j, s, j, s + 1);
forall j in 1..jobs: start[j, steps] + duration[j, steps] <= makespan;
forall j in 1..jobs, k in j+1..jobs, s in 1..steps, t in 1..steps
        where machine[j, s] = machine[k, t]:
    before(j, s, k, t) or before(k, t, j, s);

minimize makespan;
