cimport cython

from ..kernels.pair_map cimport PairMap

cdef int _OF_NO_KEY, _PART_OF_A_KEY, _WHOLE_KEY


@cython.final
cdef class CompiledTable:
    cdef readonly object name
    cdef object _memory, _trie
    cdef PairMap _longer
    cdef bytearray _standings

    @cython.locals(place=Py_ssize_t, beginning=int, longer=int, found=list)
    cpdef list keys_that_begin(self, str text)
    cdef _standing(self, beginning)


cdef str _storable(text)
