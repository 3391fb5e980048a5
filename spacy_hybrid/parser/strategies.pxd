cimport cython


cdef _arc(head, cost, labels)
@cython.locals(labels=dict)
cdef list _regrets(options)
