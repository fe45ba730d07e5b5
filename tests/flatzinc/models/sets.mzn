var set of 1..4: a;
var set of 1..4: b;
constraint card(a) = 2 /\ a subset b /\ card(b intersect {1, 2}) = 1;
solve satisfy;
