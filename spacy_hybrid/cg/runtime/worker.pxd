cimport cython

from .contexts cimport Contexts
from .matching cimport Matcher, Scope
from .states cimport State
from .windows cimport WindowCohort


@cython.final
cdef class Worker:
    cdef readonly object grammar, states, options, watchdog, editor
    cdef readonly Matcher matcher
    cdef readonly Contexts contexts
    cdef readonly list changed
    cdef public object window, last_identity
    cdef public long long events
    cdef public bint reshaped, keeps_history, has_dependencies, dependencies_span_windows

    cpdef bint update(self, WindowCohort cohort, State state) except -1
    @cython.locals(scope=Scope)
    cpdef list targets(self, rule, WindowCohort cohort, Scope outer=*)
    cpdef bint is_open_to(self, rule, WindowCohort cohort) except -1
    @cython.locals(scope=Scope)
    cpdef list passing(self, rule, tests, scopes)
    cpdef bint all_hold(self, rule, tests, WindowCohort start, Scope scope) except -1
