cimport cython

from .scans cimport Check


@cython.final
cdef class Passes:
    cdef public object sound
    cdef object _worker
    cdef bint _plain
    cdef list _plans, _onward, _margin, _fits, _candidates

    @cython.locals(side=Py_ssize_t)
    cdef _candidates_at(self, Py_ssize_t place)
    @cython.locals(upcoming=list, agenda=list, plans=list, onward=list, entry=cython.longlong,
                   length=cython.longlong, following=cython.longlong, place=Py_ssize_t)
    cpdef _pass(self, rules)
    cdef tuple _agenda(self, rules)
    @cython.locals(centre=Py_ssize_t, side=Py_ssize_t, near=Py_ssize_t, length=cython.longlong, before=tuple, after=tuple)
    cdef _sift_again(self, list upcoming, list agenda, Py_ssize_t place, ahead, behind)
    @cython.locals(check=Check, outcomes=dict)
    cdef bint _try(self, plan, Py_ssize_t place) except -1
