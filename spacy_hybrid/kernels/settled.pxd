cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void* record)

cpdef settled(record)
cpdef make(type kind, tuple fields)
