% roster.clp as for a MIP solver: a 0/1 variable for each shift, and variables for the shortfalls.
param days; param minutes; param cannot_follow;
param most; param least_minutes; param most_minutes;
param longest_run; param shortest_run; param shortest_rest; param most_weekends;
param days_off; param wants; param avoids; param cover;
param staff = len(most);
param shifts = len(minutes);

var x[1..staff, 1..days, 1..shifts] in 0..1;
var weekend[1..staff, 1..days div 7] in 0..1;
var short[1..days, 1..shifts], spare[1..days, 1..shifts] in 0..staff;
let on[n in 1..staff, d in 1..days] = sum(x[n, d]);
let work[n in 1..staff, d in 1..days] = sum(s * x[n, d, s] for s in 1..shifts);

forall n in 1..staff, d in 1..days: on[n, d] <= 1;
forall (n, d) in days_off, s in 1..shifts: x[n, d, s] = 0;
forall n in 1..staff, d in 1..days-1, s in 1..shifts:
    x[n, d, s] + sum(x[n, d + 1, b] for (a, b) in cannot_follow where a = s) <= 1;
forall n in 1..staff, s in 1..shifts: sum(x[n, .., s]) <= most[n, s];
forall n in 1..staff:
    least_minutes[n] <= sum(minutes[s] * x[n, d, s] for d in 1..days, s in 1..shifts) <= most_minutes[n];
forall n in 1..staff, d in 1..days-longest_run[n]: sum(on[n, e] for e in d..d+longest_run[n]) <= longest_run[n];
forall n in 1..staff, d in 2..days, e in d+1..min(days, d + shortest_run[n] - 1): on[n, d] - on[n, d - 1] <= on[n, e];
forall n in 1..staff, d in 2..days, e in d+1..min(days, d + shortest_rest[n] - 1): on[n, d - 1] - on[n, d] + on[n, e] <= 1;
forall n in 1..staff, w in 1..days div 7: on[n, 7 * w - 1] + on[n, 7 * w] <= 2 * weekend[n, w];
forall n in 1..staff: sum(weekend[n]) <= most_weekends[n];
forall (d, s, need, _, _) in cover: sum(x[.., d, s]) + short[d, s] - spare[d, s] = need;

minimize sum(weight * (1 - x[n, d, s]) for (n, d, s, weight) in wants)
       + sum(weight * x[n, d, s] for (n, d, s, weight) in avoids)
       + sum(under * short[d, s] + over * spare[d, s] for (d, s, _, under, over) in cover);
show work;
