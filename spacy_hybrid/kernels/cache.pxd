cimport cython

from .settled cimport settled


@cython.final
cdef class Cache:
    cdef object _function
    cdef dict _recent, _earlier
    cdef Py_ssize_t _half
