% A project with scarce resources. Task t takes duration[t], and holds use[r, t] of resource r.
% In each pair of `precedes`, the first task ends before the second starts.
param duration = [3, 2, 4, 2];
param use = [[2, 1, 2, 1], [1, 2, 0, 2]];
param capacity = [3, 3];
param precedes = [(1, 4)];
param tasks = len(duration);
param horizon = sum(duration);
var start[1..tasks] in 0..horizon;
var makespan in 0..horizon;

forall (a, b) in precedes: start[a] + duration[a] <= start[b];
forall t in 1..tasks: start[t] + duration[t] <= makespan;
forall r in 1..len(capacity): cumulative(start, duration, use[r], capacity[r]);

minimize makespan;
