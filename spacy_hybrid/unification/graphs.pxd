cimport cython


@cython.final
cdef class Node:
    cdef public object mask
    cdef public dict arcs
    cdef public Node forward

    cpdef Node current(self)


@cython.locals(nodes=list, node=Node)
cpdef Node thaw(frozen)
@cython.locals(pending=list, kept=Node, merged=Node, value=Node)
cpdef bint unify(hierarchy, Node first, Node second) except -1
@cython.locals(node=Node, met=dict)
cpdef bint subsumes(hierarchy, general, Node specific) except -1
cpdef Node reach(hierarchy, Node node, path)
@cython.locals(node=Node, value=Node, v=Node, telling=dict, seen=set, shared=set, places=dict)
cpdef tuple freeze(hierarchy, Node root)
