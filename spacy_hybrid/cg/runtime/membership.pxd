cimport cython

from ...kernels.bits cimport as_row, next_place

cdef bytes _BYTE_WITH


@cython.final
cdef class _Effect:
    cdef readonly object bits, conjunctions


@cython.final
cdef class _SetNode:
    cdef public object bit
    cdef public list unions, conjunctions
    cdef public _Effect effect


@cython.final
cdef class _Conjunction:
    cdef tuple _needed, _barred
    cdef list _implied
    cdef readonly _SetNode node

    @cython.locals(place=Py_ssize_t)
    cdef apply(self, bytearray found)


@cython.final
cdef class Membership:
    cdef readonly object width, kind, bits_of_kinds
    cdef _SetNode _always, _never
    cdef dict _tags, _sets, _compounds, _exact, _caseless
    cdef list _conjunctions, _tested
    cdef object _tests_by_start, _kinds

    @cython.locals(kind=_Effect, number=Py_ssize_t, conjunction=_Conjunction)
    cpdef _evaluate(self, tuple kinds)
