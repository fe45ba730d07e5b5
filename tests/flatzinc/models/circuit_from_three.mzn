include "circuit.mzn";
array[3..6] of var 0..9: next;
constraint circuit(next);
solve satisfy;
