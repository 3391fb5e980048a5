cimport cython

from ...kernels.bits cimport as_row, next_place
from .states cimport Profile


@cython.final
cdef class Fitting:
    cdef int[::1] _needed, _missing, _entries
    cdef list _views
    cdef object _undemanding

    @cython.locals(fits=cython.ulonglong[::1], one=cython.ulonglong, never=int, ranges=dict, place=Py_ssize_t,
                   start=Py_ssize_t, end=Py_ssize_t, at=Py_ssize_t, slot=int)
    cpdef fits(self, Profile profile)
