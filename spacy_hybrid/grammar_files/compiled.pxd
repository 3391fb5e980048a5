cimport cython


@cython.final
cdef class CompiledTable:
    cdef readonly object name
    cdef object _memory, _trie
    cdef dict _beginnings

    @cython.locals(end=Py_ssize_t, found=list)
    cpdef list keys_that_begin(self, str text)
    cdef _standing(self, beginning)


cdef str _storable(text)
