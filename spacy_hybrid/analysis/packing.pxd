cimport cython


cdef long long _whole(double number) noexcept
@cython.locals(cost=double)
cpdef tuple pack_readings(readings)
@cython.locals(row=tuple)
cpdef tuple unpack_readings(packed)
@cython.locals(places=dict, labels=dict, cost=double, label_cost=double)
cpdef tuple pack_arcs(arcs)
@cython.locals(numbers=tuple, names=list, place=Py_ssize_t, end=Py_ssize_t, at=Py_ssize_t, count=Py_ssize_t)
cpdef list unpack_arcs(packed)
