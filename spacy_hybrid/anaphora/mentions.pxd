cimport cython

from ..grammar_files.tag_bits cimport Test


cdef _marked(marks, bits, word, structure, list tags)
@cython.locals(test=Test)
cdef bint _applies(rule, bits, word, structure, list tags) except -1
@cython.locals(test=Test, words=list)
cdef bint _reaches(condition, start, structure, list tags) except -1
cdef _step(step, word, structure)
