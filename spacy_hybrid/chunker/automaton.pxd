cimport cython

from ..kernels.pair_map cimport PairMap
from .expansion cimport Expander, Frame


@cython.final
cdef class WordClass:
    cdef readonly int number
    cdef readonly object patterns
    cdef readonly dict values
    cdef readonly tuple view
    cdef public WordClass outside


@cython.final
cdef class _Move:
    cdef readonly int state, last
    cdef readonly tuple links


@cython.final
cdef class _State:
    cdef readonly tuple frames, wanted
    cdef readonly object patterns


@cython.final
cdef class Automaton:
    cdef object _terminals, _label, _valued
    cdef Expander _expander
    cdef dict _patterns, _state_numbers, _by_view, _taken, _links
    cdef list _states, _moves
    cdef PairMap _by_class
    cdef _Move _opening

    @cython.locals(start=Py_ssize_t, place=Py_ssize_t, end=Py_ssize_t, at=Py_ssize_t, state=int, last=int,
                   number=int, word=WordClass, move=_Move)
    cpdef list chunks(self, list words, heads)
    @cython.locals(move=_Move)
    cdef _chunk(self, list trail, Py_ssize_t start, Py_ssize_t end, int frame)
    @cython.locals(state=_State, frame=Frame)
    cdef int _move(self, int state_number, WordClass word) except -1
    cdef tuple _take(self, Frame frame, patterns, WordClass word)
    @cython.locals(frame=Frame, start=Frame)
    cdef _Move _gather(self, list taken)
