% Who opens the shop each day?  clpgenet duties.clp -d staff.csv
enum Person = {"Ann Lee", "Bo", "Zoë"};                                     % the names come from the file
enum Day = {mon, tue, wed, thu, fri};
param staff[name: Person]: {rate, most, away: [Day]} = array(Person, [[18.5, 2, ["tue", "wed"]], [21.25, 3, ["mon"]], [19.75, 2, ["tue"]]]);

var opens[Day] in Person;
let days[p in Person] = count(opens, p);
let pay[p in Person] = staff[p].rate * days[p];

forall p in Person: days[p] <= staff[p].most;
forall p in Person, d in staff[p].away: opens[d] != p;
forall d in mon..thu: opens[d] != opens[d + 1];
prefer(opens[fri] = "Zoë", 2);

minimize sum(pay);
show opens, days, pay;
param most_pay = 42.5;
enum Key = {"007", "say \"hi\""};
var key in Key;
forall p in Person: pay[p] <= most_pay % a cap
;
prefer(key = "007", 0.25);
