cimport cython


@cython.final
cdef class Frame:
    cdef readonly object step
    cdef readonly tuple bindings
    cdef readonly tuple view
    cdef readonly Frame outer
    cdef readonly bint on_spine
    cdef readonly int depth
    cdef readonly object number, context


@cython.final
cdef class Expander:
    cdef object _grammar, _live, _deaf
    cdef dict _frames, _contexts, _waiting
    cdef bint _strict

    @cython.locals(frame=Frame)
    cdef Frame _frame(self, step, tuple bindings, bint on_spine, Frame outer)
    cdef Frame _moved(self, Frame frame, step)
    cdef Frame after(self, Frame frame, values)
    @cython.locals(frame=Frame)
    cdef tuple waiting(self, Frame start)
    cdef list _following(self, Frame frame, brackets, entered)
    cdef bint _recurs(self, Frame frame, entered) except -1
    cdef list _enter(self, Frame frame, call, brackets, entered)
    cdef Frame _in_place_of(self, Frame frame, Frame outer, call, end)
