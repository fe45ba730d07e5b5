from clpgenet.model.expressions cimport *
