cimport cython


@cython.final
cdef class PairMap:
    cdef readonly Py_ssize_t size
    cdef long long[::1] _keys
    cdef int[::1] _values
    cdef long long _mask

    cdef _allocate(self, Py_ssize_t capacity)
    @cython.locals(mixed=cython.longlong, slot=cython.longlong)
    cdef Py_ssize_t _slot(self, long long key) except -1
    cpdef int get(self, long long first, long long second) except -2
    @cython.locals(key=cython.longlong, slot=cython.longlong)
    cpdef put(self, long long first, long long second, int value)
    @cython.locals(
        keys=cython.longlong[::1], values=cython.int[::1], capacity=Py_ssize_t, old=Py_ssize_t, slot=Py_ssize_t
    )
    cdef _grow(self)
