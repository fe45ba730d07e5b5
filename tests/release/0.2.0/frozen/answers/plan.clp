% It has one best solution. With free = 1 it has no objective, so a start is kept whole.
param free = 0;
enum Nurse = {"=Ann", "Zoë", "007"};
enum Shift = {off, "Mar 3", late};
var roster[Nurse, 1..2] in Shift;
var spare[0..1] in 0..9;
var boss in Nurse;
let pay[n in Nurse] = 9.25 * count(roster[n], late);
let busy = roster[boss, 1] != off;

forall d in 1..2: alldifferent(roster[.., d]);
sum(spare) = 11;
free = 0 -> prefer(roster["=Ann", 1] = "Mar 3", 3) and prefer(roster["007", 1] = late, 2);
free = 0 -> prefer(roster["=Ann", 2] = late, 3) and prefer(roster["Zoë", 2] = "Mar 3", 2);
free = 0 -> prefer(boss = "Zoë", 2) and prefer(spare[0] = 4, 2) and prefer(busy, 0.5);
show roster, pay, spare, boss, busy;
