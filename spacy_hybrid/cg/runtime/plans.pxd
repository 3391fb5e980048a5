cimport cython

from .windows cimport WindowCohort


@cython.final
cdef class Agreement:
    cdef list _distances
    cdef object _class
    cdef readonly dict passing

    @cython.locals(distance=Py_ssize_t, cohort=WindowCohort)
    cdef tuple situation(self, list cohorts, Py_ssize_t place)


@cython.final
cdef class Plan:
    cdef readonly object rule, scoped
    cdef readonly bint iterates
    cdef bint sweeps, is_prepared, decided, _quick
    cdef list checks, _open_tests
    cdef readonly Agreement agreement
