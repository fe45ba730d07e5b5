enum Colour = {red, green, blue};
array[1..3] of var Colour: c;
var bool: odd;
constraint (c[1] = red xor c[2] < c[3]) <-> odd;
solve satisfy;
