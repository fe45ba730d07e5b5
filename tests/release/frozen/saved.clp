param weight = [[2, 3], [4, 1]];
param most = 2;
enum Colour = {red, green, blue};
var c[0..1] in Colour; var n in -2..9;
apart(a, b) :- a < b;
apart(a, b) :- b + 1 < a  % a remark
;
apart(c[0], c[1]) and
  n = weight[1, 2] * c[0] - weight[2, 1];
n <= most;
