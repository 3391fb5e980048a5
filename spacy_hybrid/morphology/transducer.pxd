cimport cython


@cython.final
cdef class Move:
    cdef readonly str lexical, surface
    cdef readonly object state, holding, failing
    cdef bint is_abstract


@cython.final
cdef class Transducer:
    cdef readonly object defaults, start
    cdef object _contexts, _rights, _special, _remembered_moves, writing
    cdef dict _rules, _numbers, _readings
    cdef list _states

    cdef tuple reading(self, state, letter)
    cdef bint is_settled(self, state) except -1
