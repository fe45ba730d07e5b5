array[1..3, 1..2] of int: span = [| 2, 3 | 4, 1 | 3, 3 |];
array[1..3, 1..2] of var 0..16: start;
var 0..16: objective;
constraint forall(j in 1..3)(start[j, 1] + span[j, 1] <= start[j, 2]
                             /\ start[j, 2] + span[j, 2] <= objective);
constraint forall(m in 1..2, j, k in 1..3 where j < k)(
    start[j, m] + span[j, m] <= start[k, m] \/ start[k, m] + span[k, m] <= start[j, m]);
solve minimize objective;
