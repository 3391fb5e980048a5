cimport cython


@cython.final
cdef class Test:
    cdef readonly tuple wanted
    cdef readonly object refused

    cpdef bint holds(self, bits) except -1
    cpdef bint may_hold(self, certain, possible) except -1


@cython.final
cdef class TagBits:
    cdef dict _bits

    @cython.locals(bits=object)
    cpdef of(self, tags)


@cython.final
cdef class Selector:
    cdef list _tests, _places
    cdef object _tested
    cdef dict _answers

    @cython.locals(test=Test, place=Py_ssize_t)
    cpdef passed(self, bits)
