cimport cython

from ..grammar_files.tag_bits cimport Selector, TagBits, Test


@cython.final
cdef class _Scene:
    cdef object _derived
    cdef readonly list bits, _heads, _children

    cdef dict solve(self, tuple clauses, Py_ssize_t first, dict bound)
    @cython.locals(test=Test)
    cdef dict _walk(self, tuple steps, Py_ssize_t taken, Py_ssize_t word, dict bound, tuple clauses, Py_ssize_t following)
    cdef _neighbours(self, str direction, Py_ssize_t word)


@cython.final
cdef class TreeMatcher:
    cdef TagBits _tag_bits
    cdef Selector _selector
    cdef object _tagset, _shapes, _ahead, _joined
    cdef bint _tests_fields
    cdef dict _remembered, _starting

    cdef _tags(self, derived, word)
    cdef _word_bits(self, form, reading)
    cdef _possible_bits(self, pos, feats)


cdef bint _is_alike(reading, chosen) except -1
