cimport cython

from ..kernels.pair_map cimport PairMap
from .categories cimport Categories, Category, Join
from .items cimport Agenda, Edge, Extent, Item, Leaf


@cython.final
cdef class _Meeting:
    cdef Extent extent
    cdef double arc_cost, unlisted_cost
    cdef dict labels
    cdef list crossings


@cython.final
cdef class Chart:
    cdef readonly object layout
    cdef readonly list options, items, goals, kept_closed
    cdef readonly bint exhausted
    cdef Categories _categories
    cdef double _limit, _stop, _relaxation_cost, _overruling_cost, _unlisted_label_cost
    cdef Py_ssize_t _size, _outermost
    cdef long long _proposals_per_step, _tickets
    cdef bint _strict, _is_reopened, _has_areas, _tests_phrases
    cdef Agenda _agenda
    cdef PairMap _arc_places, _meeting_places, _item_places
    cdef unsigned long long[::1] _head_marks
    cdef list _followers, _meetings, _starting, _ending
    cdef dict _extents, _variants, _far_dependents, _far_governors

    @cython.locals(word=Py_ssize_t, place=int, head=int)
    cdef _index_arcs(self)
    cpdef arc(self, int word, int head)
    cdef bint _may_depend(self, int word, int head) except -1
    @cython.locals(leaf=Leaf, extent=Extent, word=int, wanted_by=object)
    cpdef add_leaves(self, leaves)
    cdef Edge _schedule(self, double priority, double cost, Extent extent)
    cdef Extent _extent(self, words, anchor, wanted_by)
    @cython.locals(total=double)
    cdef double _estimate(self, shut, wanted_by) except? -1
    @cython.locals(proposals_left=cython.longlong, category=Category, price=double)
    cpdef search(self, long long budget, bint exhaustive)
    @cython.locals(attempt=Py_ssize_t)
    cdef Category _mother(self, Edge edge)
    @cython.locals(price=double)
    cdef double _surcharge(self, Edge edge, Category category) except? -1
    @cython.locals(item=Item, kind=Py_ssize_t, covered=object)
    cdef _add(self, Edge edge, Category category)
    cpdef list broken(self, Item item, Edge edge)
    @cython.locals(cost=double)
    cdef _combine(self, Item item)
    @cython.locals(other=Item)
    cdef _meet(self, Item item, list neighbours, int theirs, int ours)
    @cython.locals(other=Item)
    cdef _combine_far(self, Item item)
    cdef _propose_far(self, Item governor, Item dependent)
    @cython.locals(extent=Extent, meeting=_Meeting)
    cdef _Meeting _meeting(self, Item governor, Item dependent)
    @cython.locals(inner=Item)
    cdef list _crossed(self, _Meeting meeting, Item governor, Item dependent)
    @cython.locals(base=double, place=int, rules=cython.ulonglong, number=int, step=int)
    cdef _propose(self, Item governor, Item dependent, int order)
    @cython.locals(label_cost=double, cost=double)
    cdef _propose_rule(self, Join join, Item governor, Item dependent, _Meeting meeting, double base)
    @cython.locals(price=double)
    cdef double _price(self, broken) except? -1
