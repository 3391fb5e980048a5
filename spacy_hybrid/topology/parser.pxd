cimport cython

from ..kernels.pair_map cimport PairMap


@cython.final
cdef class _Future:
    cdef readonly tuple rests
    cdef readonly int number
    cdef readonly double owed
    cdef readonly object owed_with


@cython.final
cdef class _Intake:
    cdef readonly bint is_stray
    cdef readonly tuple frames
    cdef readonly double cost
    cdef readonly _Future future


@cython.final
cdef class _Frame:
    cdef readonly tuple place
    cdef readonly double closing_cost
    cdef readonly _Future future
    cdef readonly dict entries


@cython.final
cdef class _Open:
    cdef readonly _Frame frame
    cdef readonly _Open outer
    cdef readonly _Future future
    cdef readonly int depth


@cython.final
cdef class _Hypothesis:
    cdef public bint is_stray
    cdef readonly _Open taker
    cdef readonly tuple frames
    cdef readonly double cost, outlook
    cdef readonly _Hypothesis before

    cpdef tuple stack(self)


@cython.final
cdef class FieldParser:
    cdef readonly object grammar
    cdef object _classifier, _entries
    cdef double _width
    cdef dict _future_numbers, _debts, _least, _opening, _frames
    cdef list _futures
    cdef PairMap _longer
    cdef _Future _finished
    cdef Py_ssize_t _remembered

    @cython.locals(hypothesis=_Hypothesis, doubt=double, start=double, bound=double)
    cdef list _advance(self, list beam, dict choices, later)
    @cython.locals(taker=_Open, entries=list, entry=_Intake, closing=double, cost=double, stray=_Intake)
    cdef double _take(
        self, _Hypothesis before, _Open innermost, bits, double start, later, dict found, double bound
    ) except? -1
    @cython.locals(rival=_Hypothesis, outlook=double)
    cdef double _offer(
        self, _Hypothesis before, _Open taker, _Intake entry, double cost, later, dict found, double bound
    ) except? -1
    @cython.locals(frame=_Frame)
    cdef _Open _opened(self, _Hypothesis hypothesis)
    cdef _Future _future(self, tuple rests)
    cdef _Future _inside(self, _Open outer, _Future inner)
    cdef dict _choices(self, sentence, index, around)
    cdef list _cheapest_entries(self, _Frame frame, bits)
    @cython.locals(debts=list)
    cdef double _owed(self, _Future future, later) except? -1
    cdef double _debt(self, list fields, later) except? -1
    cdef double _least_cost(self, field, later) except? -1
