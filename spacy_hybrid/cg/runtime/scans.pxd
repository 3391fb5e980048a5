cimport cython


@cython.final
cdef class Check:
    cdef object _bit, _barrier, _careful_barrier, _notable
    cdef Check _link
    cdef Py_ssize_t _view, _stopping, _offset, _step
    cdef bint _scans, _first_only, _inverted, _negated, _sets_origin

    @cython.locals(found=cython.bint)
    cpdef bint holds(self, list cohorts, Py_ssize_t place, Py_ssize_t origin) except -1
    cdef bint _onward(self, list cohorts, Py_ssize_t place, Py_ssize_t origin) except -1
    @cython.locals(found=cython.bint)
    cdef bint _glance(self, list cohorts, Py_ssize_t place, Py_ssize_t origin) except -1
    cdef bint _scan(self, list cohorts, Py_ssize_t place, Py_ssize_t origin) except -1
    cdef bint _scan_for_absence(self, list cohorts, Py_ssize_t place, Py_ssize_t origin) except -1
