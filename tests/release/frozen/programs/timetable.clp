% An exam timetable that ends as early as it can. There are two slots a day.
enum Exam = {algebra, biology, chemistry, drama, economics, french, geography};
enum Room = {hall, lab};
param seats = [120, 40];
param candidates = [110, 35, 30, 20, 90, 38, 60];
% The exams that one group of students sits.
param groups = [[algebra, biology, chemistry], [algebra, economics, french], [drama, french],
                [economics, geography]];
var slot[Exam] in 1..10;
var room[Exam] in Room;

day_apart(a, b) :- slot[a] + 2 <= slot[b];
day_apart(a, b) :- slot[b] + 2 <= slot[a];

forall e in Exam: candidates[e] <= seats[room[e]];
forall a in Exam, b in Exam where a < b: slot[a] != slot[b] or room[a] != room[b];
forall group in groups, a in group, b in group where a < b: day_apart(a, b);

minimize max(slot);
