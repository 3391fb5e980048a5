cimport cython

from .tag_bits cimport Selector, TagBits


cdef class TagSet:
    cdef readonly object classes, valency
    cdef object _words, _tested
    cdef list _defined
    cdef dict _implied, _tags, _guessed_tags, _meanings, _entities

    @cython.locals(memo=dict)
    cpdef tags(self, form, reading)
    @cython.locals(tags=set)
    cdef _collect(self, form, lemma, pos, feats, guessed, entity)
    cdef _of_entity(self, tuple tags)
    cdef _meaning(self, lemma, pos)


@cython.final
cdef class Classifier:
    cdef TagSet _tagset
    cdef TagBits _bits
    cdef Selector _selector
    cdef dict _of_words, _of_functions

    cpdef bits(self, form, reading, tuple functions=*)
    cdef _function_bits(self, tuple functions)


cdef _remember(dict memo, key, value, Py_ssize_t most)
