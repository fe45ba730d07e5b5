include "circuit.mzn";
array[1..3] of var 1..3: next;
array[1..3] of var bool: b;
constraint b[1] <-> circuit(next);
constraint b[2] <-> (b[1] \/ not b[3]);
solve :: int_search(next, first_fail, indomain_max) satisfy;
