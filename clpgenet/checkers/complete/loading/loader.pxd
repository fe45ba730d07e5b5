from clpgenet.checkers.complete.loading.formulas cimport Formulas, Meaning
from clpgenet.checkers.complete.loading.variables cimport Variables
from clpgenet.model.expressions cimport *
from clpgenet.source.poller cimport Poller
