% The flexible job shop with a Boolean for each task and machine.
include "cumulative.mzn";
array[int, int] of int: time;
array[int, int] of int: precedes;
set of int: TASK = index_set_1of2(time);
set of int: MACHINE = index_set_2of2(time);
int: horizon = sum(t in TASK)(max(row(time, t)));

array[TASK, MACHINE] of var bool: on;
array[TASK] of var 0..horizon: start :: add_to_output;
array[TASK] of var 1..max(time): duration;
array[TASK] of int: machine :: output_only :: add_to_output = [sum(m in MACHINE)(m * fix(on[t, m])) | t in TASK];

constraint forall(t in TASK)(sum(row(on, t)) = 1);
constraint forall(t in TASK, m in MACHINE)(on[t, m] -> duration[t] = time[t, m]);
constraint forall(p in index_set_1of2(precedes))(
    start[precedes[p, 1]] + duration[precedes[p, 1]] <= start[precedes[p, 2]]);
constraint forall(m in MACHINE)(let { set of int: able = {t | t in TASK where time[t, m] > 0} } in
    cumulative([start[t] | t in able], [time[t, m] | t in able], [bool2int(on[t, m]) | t in able], 1));

solve minimize max(t in TASK)(start[t] + duration[t]);
