cpdef bit(place)
cpdef list places(bits)
