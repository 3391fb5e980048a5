cimport cython

from ...kernels.bits cimport as_row
from ...kernels.settled cimport settled


@cython.final
cdef class Profile:
    cdef readonly tuple sets, rows
    cdef readonly bint is_protected
    cdef unsigned long long[::1] fits


@cython.final
cdef class State:
    cdef public object form, rest, written
    cdef public Profile profile
    cdef public tuple readings, bits
    cdef public dict outcomes
