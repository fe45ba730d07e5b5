enum Color;
param grid;
param odd;
param price;
let a = grid;
let b = odd;
let c = price;
var x in Color;
show a, b, c, x;
