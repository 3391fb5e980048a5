cimport cython


@cython.locals(name=str)
cdef _pass_on(equations, up, down)
@cython.locals(step=Py_ssize_t, attribute=str)
cdef _follow(tuple path, Py_ssize_t length, dict scope)
@cython.locals(target=tuple, operator=str, sources=tuple, has_others=cython.bint)
cdef bint _apply(equations, dict scope, bint defaults) except -1
