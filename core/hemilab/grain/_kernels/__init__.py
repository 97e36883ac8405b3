"""The compiled integrals over pairs of triangles. Importing one of these modules imports numba."""
