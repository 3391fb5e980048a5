cimport cython

from .windows cimport WindowCohort


@cython.final
cdef class Scope:
    cdef public WindowCohort target, mark, attached, chosen, reached
    cdef public Py_ssize_t index, attached_reading
    cdef public bint capturing, barred
    cdef public tuple captures, edges, sequels
    cdef public frozenset looks
    cdef public dict outer, unified


@cython.final
cdef class Matcher:
    cdef object _grammar, _membership
    cdef public dict variables
    cdef int _depth

    cpdef bint matches(self, members, WindowCohort cohort, reading, bits, Scope scope) except -1
    cdef bint _in_set(self, members, WindowCohort cohort, reading, bits, Scope scope, label) except -1
    @cython.locals(holds=cython.bint)
    cdef bint _in_combination(self, members, WindowCohort cohort, reading, bits, Scope scope, label) except -1
    @cython.locals(tags=tuple)
    cdef bint _in_list(self, members, WindowCohort cohort, reading, Scope scope, label) except -1
