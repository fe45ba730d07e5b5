% The job shop with no global constraint.
array[int, int] of int: machine;
array[int, int] of int: duration;
set of int: JOB = index_set_1of2(machine);
set of int: STEP = index_set_2of2(machine);
int: last = max(STEP);

array[JOB, STEP] of var 0..sum(duration): start;

predicate no_overlap(var int: a, int: a_takes, var int: b, int: b_takes) =
    a + a_takes <= b \/ b + b_takes <= a;

constraint forall(j in JOB, s in 1..last - 1)(start[j, s] + duration[j, s] <= start[j, s + 1]);
constraint forall(j, k in JOB where j < k, s, t in STEP where machine[j, s] = machine[k, t])(
    no_overlap(start[j, s], duration[j, s], start[k, t], duration[k, t]));

solve minimize max(j in JOB)(start[j, last] + duration[j, last]);
