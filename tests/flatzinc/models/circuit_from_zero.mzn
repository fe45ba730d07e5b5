include "circuit.mzn";
array[0..4] of var 0..4: next;
constraint circuit(next) /\ next[0] != 1;
solve satisfy;
