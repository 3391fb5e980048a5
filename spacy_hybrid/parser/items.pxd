cimport cython

from .categories cimport Category, Join


@cython.final
cdef class Leaf:
    cdef readonly int start, end
    cdef readonly object reading, lexeme
    cdef readonly Category category
    cdef public double cost


@cython.final
cdef class Extent:
    cdef readonly int number, anchor, start, end
    cdef readonly object words, wanted_by
    cdef readonly double estimate
    cdef readonly bint is_compact


@cython.final
cdef class Item:
    cdef readonly Category category
    cdef readonly Extent extent
    cdef readonly int anchor, start, end
    cdef readonly object words, covered
    cdef readonly double cost
    cdef readonly list edges


@cython.final
cdef class Edge:
    cdef readonly double cost, priority
    cdef readonly long long ticket
    cdef readonly Extent extent
    cdef readonly Leaf leaf
    cdef readonly Join join
    cdef readonly object root, dropped
    cdef readonly Item governor, dependent


@cython.final
cdef class Agenda:
    cdef list heap

    @cython.locals(place=Py_ssize_t, parent=Edge)
    cdef push(self, Edge edge)
    @cython.locals(place=Py_ssize_t, below=Py_ssize_t, first=Edge, last=Edge, child=Edge, sibling=Edge)
    cdef Edge pop(self)


cdef bint _goes_first(Edge one, Edge other) noexcept
