"""What the compiled modules share.

A kernel is a module with a .pxd file beside it. The module is plain Python and runs as it is. The .pxd file
gives its classes, functions and variables C types, with which Cython compiles it.
"""
