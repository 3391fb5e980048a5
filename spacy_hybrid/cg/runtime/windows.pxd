cimport cython

from .states cimport State


@cython.final
cdef class WindowCohort:
    cdef public State state
    cdef public Py_ssize_t place, identity, enclosed
    cdef public bint removed, ignored
    cdef public object window, text, lead, parent, children, relations, links, closed_by, creator, history
