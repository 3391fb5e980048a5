cimport cython

from .transducer cimport Move, Transducer


@cython.final
cdef class Segmenter:
    cdef Transducer _transducer
    cdef object _grammar, _trie, _ending
    cdef set _abstract_ends, _abstract_tails
    cdef Py_ssize_t _abstract_count
    cdef dict _suffixes, _remembered, _beginnings

    @cython.locals(end=Py_ssize_t, rest=Py_ssize_t, furthest=Py_ssize_t, move=Move, branches=dict)
    cdef tuple _walk_suffixes(self, str text)
    @cython.locals(spelt=Py_ssize_t, left=Py_ssize_t, move=Move, lexical=str, symbol=str)
    cdef tuple _walk_left(self, str text, state, Py_ssize_t slack, str tail)
