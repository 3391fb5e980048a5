cimport cython

from ...kernels.bits cimport lowest
from .plans cimport Plan
from .scans cimport Check
from .states cimport Profile
from .windows cimport WindowCohort
from .worker cimport Worker


@cython.final
cdef class Passes:
    cdef public object sound
    cdef Worker _worker
    cdef object _stage
    cdef bint _plain
    cdef list _plans, _margin, _cohorts, _profiles
    cdef Py_ssize_t _reach, _size, _width
    cdef int[::1] _upcoming
    cdef long long[::1] _last_tried
    cdef unsigned long long[::1] _active

    @cython.locals(cohort=WindowCohort)
    cdef _sift(self)
    @cython.locals(number=Py_ssize_t, plan=Plan)
    cdef _pass(self)
    @cython.locals(place=Py_ssize_t, changed=cython.bint, is_idle=cython.bint)
    cdef bint _go_over(self, Py_ssize_t number, Plan plan) except -1
    @cython.locals(place=Py_ssize_t)
    cdef _look_ahead(self, Py_ssize_t number)
    @cython.locals(place=Py_ssize_t, earliest=Py_ssize_t)
    cdef Py_ssize_t _earliest(self) except -1
    @cython.locals(place=Py_ssize_t)
    cdef _first_place(self, Py_ssize_t number)
    @cython.locals(own=Profile, near=Profile, passed=int, word=Py_ssize_t, side=Py_ssize_t, rules=cython.ulonglong)
    cdef int _next_rule(self, Py_ssize_t place, Py_ssize_t number) except -1
    @cython.locals(cohort=WindowCohort, centre=Py_ssize_t, near=Py_ssize_t)
    cdef _sift_again(self, Py_ssize_t number, Py_ssize_t place)
    @cython.locals(check=Check)
    cdef bint _try(self, Plan plan, WindowCohort cohort) except -1
