cimport cython


cpdef bit(place)
cpdef list places(bits)
cpdef bytes as_row(bits)
cpdef bint has(bytes row, Py_ssize_t place) except -1
@cython.locals(rest=int)
cpdef Py_ssize_t next_place(bytes row, Py_ssize_t place) except -2
cpdef as_words(bits, count)
@cython.locals(place=int)
cpdef int lowest(unsigned long long word) except -1
