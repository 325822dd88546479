"""A synthetic class for `hw2_venturi`, whose mistakes are known. The demo and the benchmarks grade it."""
