cimport cython

from ..kernels.settled cimport make
from .items cimport Extent


@cython.final
cdef class Layout:
    cdef readonly bint has_closed_areas, tests_phrases
    cdef object _categories, _content, _clauses
    cdef dict _areas
    cdef list _matched, _covered, _of_phrases, _around

    cpdef list crossings(self, Extent governor, Extent dependent)
    @cython.locals(first=int, last=int)
    cdef _add_crossings(self, Extent inner, Extent outer, bint is_governor, list found)
