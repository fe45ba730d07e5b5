include "lex_less.mzn";
array[1..2, 1..3] of var 0..1: m;
constraint lex_less(row(m, 1), row(m, 2));
solve satisfy;
