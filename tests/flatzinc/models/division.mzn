var -7..7: x;
var -3..3: y;
constraint x div y = -2 \/ x mod y = -1;
solve satisfy;
