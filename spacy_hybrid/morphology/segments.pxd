cimport cython

from .transducer cimport Move, Transducer


@cython.final
cdef class Segmenter:
    cdef Transducer _transducer
    cdef object _grammar, _trie, _ending
    cdef set _abstract_ends
    cdef dict _suffixes, _remembered

    @cython.locals(end=Py_ssize_t, rest=Py_ssize_t, furthest=Py_ssize_t, move=Move, branches=dict)
    cdef tuple _walk_suffixes(self, str text)
    @cython.locals(text=str, lexical=str, end=Py_ssize_t, paths_left=Py_ssize_t, longest=Py_ssize_t,
                   spelt=Py_ssize_t, move=Move)
    cpdef list bases(self, spelling, state)
