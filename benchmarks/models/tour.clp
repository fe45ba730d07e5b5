param distance;
param n = len(distance);
var next[1..n] in 1..n;
circuit(next);
minimize sum(distance[i, next[i]] for i in 1..n);
