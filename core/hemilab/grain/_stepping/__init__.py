"""The time loop. Its functions are plain Python over flat sequences, and `kernels` compiles the same code.

Only `kernels` imports numba.
"""
