cimport cython

from ..kernels.pair_map cimport PairMap


@cython.final
cdef class Category:
    cdef readonly Py_ssize_t number
    cdef readonly object functions
    cdef bint governs_far, depends_far
    cdef tuple slice_numbers, roots
    cdef object label
    cdef list _table


@cython.final
cdef class Join:
    cdef readonly object rule
    cdef double weight
    cdef tuple labels, placements
    cdef bint open_yield, waits
    cdef Py_ssize_t attempts, first_attempt


@cython.final
cdef class Categories:
    cdef object _grammar, _hierarchy, _checks, _slicer
    cdef list joins, _by_order, _roots, _labels, _slices, _parts, _known
    cdef dict _demands, _verdicts, _slice_numbers, _part_numbers, _waiting
    cdef PairMap _residues, _results, _prefixes, _by_prefix
    cdef Py_ssize_t width, _groups, _attempts
    cdef unsigned long long[::1] _rule_sets
    cdef int[::1] _slices_of, _parts_of, _scratch

    cdef unsigned long long rules_between(self, Category governor, Category dependent, int order, int place) except *
    @cython.locals(place=int)
    cdef bint may_join(self, Category governor, Category dependent, int order) except -1
    @cython.locals(group=Py_ssize_t)
    cpdef Category intern(self, sign)
    @cython.locals(prefix=int, longer=int, number=int, group=Py_ssize_t)
    cdef Category _category(self)
    @cython.locals(number=Py_ssize_t, width=Py_ssize_t, group=Py_ssize_t, row=Py_ssize_t, place=Py_ssize_t,
                   governs=object, depends=object, functions=object, category=Category)
    cdef int _add_category(self) except -1
    @cython.locals(groups=Py_ssize_t, group=Py_ssize_t, part=int, depending=int, governing=int, residue=int, result=int)
    cdef Category apply(self, Join join, Py_ssize_t attempt, Category governor, Category dependent)
    @cython.locals(place=Py_ssize_t)
    cdef _cut(self, Join join)
    cdef Category _apply_with_principles(self, Join join, Py_ssize_t attempt, Category governor, Category dependent)
    cdef bint _fits(self, Category category, list demands, bint surely) except -1
    cpdef bint meets(self, Category category, requirement, bint surely) except -1
    cpdef tuple roots(self, Category category)
    cpdef label(self, Category category)
