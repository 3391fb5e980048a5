cimport cython

from ...kernels.bits cimport has
from .windows cimport WindowCohort

cdef Py_ssize_t _NO_SET, _OWN, _EVERY, _FIRST


@cython.final
cdef class Check:
    cdef Py_ssize_t _wanted, _barrier, _careful_barrier
    cdef Check _link
    cdef Py_ssize_t _view, _stopping, _offset, _step
    cdef bint _scans, _first_only, _inverted, _negated, _sets_origin

    @cython.locals(found=cython.bint)
    cpdef bint holds(self, list cohorts, Py_ssize_t place, Py_ssize_t origin) except -1
    cdef bint _onward(self, list cohorts, Py_ssize_t place, Py_ssize_t origin) except -1
    @cython.locals(found=cython.bint, cohort=WindowCohort)
    cdef bint _glance(self, list cohorts, Py_ssize_t place, Py_ssize_t origin) except -1
    @cython.locals(cohort=WindowCohort)
    cdef bint _scan(self, list cohorts, Py_ssize_t place, Py_ssize_t origin) except -1
    @cython.locals(cohort=WindowCohort)
    cdef bint _scan_for_absence(self, list cohorts, Py_ssize_t place, Py_ssize_t origin) except -1
