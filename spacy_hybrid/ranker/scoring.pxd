cimport cython


@cython.final
cdef class Scorer:
    cdef object _inventory, _feature_places
    cdef dict _pos_places

    @cython.locals(feature_scores=cython.double[:, :])
    cpdef annotate(self, sentence, output)
    @cython.locals(fit=double, cost=double, least=double, own_cost=double, place=Py_ssize_t, number=Py_ssize_t)
    cdef _rank(self, cohort, list pos_costs, double[:, :] scores, Py_ssize_t word)


@cython.locals(entries=list)
cdef list _cheap_entries(table, list names, limit)
