cimport cython


@cython.final
cdef class State:
    cdef public object form, rest, profile, written
    cdef public tuple readings, bits, fits
    cdef public dict outcomes
