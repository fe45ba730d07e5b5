from clpgenet.flatzinc.calls cimport Calls
from clpgenet.model cimport arithmetic, logic
from clpgenet.model.expressions cimport Expression, Formula, Variable
from clpgenet.model.intset cimport IntSet
from clpgenet.source.poller cimport Poller
