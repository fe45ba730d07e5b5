% SEND + MORE = MONEY, with a different digit for each letter.
var s, e, n, d, m, o, r, y in 0..9;

alldifferent([s, e, n, d, m, o, r, y]);
s > 0 and m > 0;
            1000*s + 100*e + 10*n + d
+           1000*m + 100*o + 10*r + e
= 10000*m + 1000*o + 100*n + 10*e + y;
