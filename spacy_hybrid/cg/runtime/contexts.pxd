cimport cython

from .matching cimport Matcher, Scope
from .windows cimport WindowCohort


@cython.final
cdef class Contexts:
    cdef object _templates, _options
    cdef Matcher _matcher
    cdef set _open_templates
    cdef int _depth

    cpdef bint holds(self, test, WindowCohort start, Scope scope) except -1
    @cython.locals(marks=frozenset, found=cython.bint)
    cdef bint _step(self, test, WindowCohort start, WindowCohort origin, Scope scope) except -1
    @cython.locals(marks=frozenset)
    cdef bint _by_position(self, test, WindowCohort start, WindowCohort origin, Scope scope) except -1
    @cython.locals(marks=frozenset)
    cdef WindowCohort _locate(self, test, WindowCohort start, Scope scope)
    @cython.locals(cohort=WindowCohort)
    cdef bint _scan(self, test, WindowCohort start, path, WindowCohort origin, Scope scope) except -1
    cdef bint _template(self, test, WindowCohort start, WindowCohort origin, Scope scope) except -1
    @cython.locals(marks=frozenset)
    cdef tuple _visit(self, test, WindowCohort cohort, WindowCohort origin, Scope scope, bint is_self=*)
    cdef list _candidates(self, test, WindowCohort cohort, Scope scope, bint static)
    cdef bint _cohort_in(self, members, view, test, WindowCohort cohort, Scope scope) except -1
    cdef tuple _try_readings(self, test, WindowCohort cohort, WindowCohort origin, Scope scope)
    cdef bint _onward(self, test, WindowCohort cohort, WindowCohort origin, Scope scope) except -1
