% Who opens the shop each day?  clpgenet duties.clp -d staff.csv
enum Person;                                     % the names come from the file
enum Day = {mon, tue, wed, thu, fri};
param staff[name: Person]: {rate, most, away: [Day]};

var opens[Day] in Person;
let days[p in Person] = count(opens, p);
let pay[p in Person] = staff[p].rate * days[p];

forall p in Person: days[p] <= staff[p].most;
forall p in Person, d in staff[p].away: opens[d] != p;
forall d in mon..thu: opens[d] != opens[d + 1];
prefer(opens[fri] = "Zoë", 2);

minimize sum(pay);
show opens, days, pay;
