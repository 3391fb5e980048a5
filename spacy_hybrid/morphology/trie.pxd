cimport cython


@cython.final
cdef class Trie:
    cdef readonly dict branches
    cdef readonly list values

    @cython.locals(node=Trie, start=Py_ssize_t)
    cpdef list endings(self, text)
