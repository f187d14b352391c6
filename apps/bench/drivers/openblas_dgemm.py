"""The best time of C (m x n) = A (m x k) B (k x n), by rows, through NumPy: openblas_dgemm.py M N K. Prints JSON."""
import json
import sys
import time

import numpy as np
from threadpoolctl import threadpool_info

SAMPLES = 50
FLOPS_PER_SAMPLE = 2e8  # a few milliseconds, far above the clock's resolution

libraries = [library for library in threadpool_info() if library["internal_api"] == "openblas"]
if not libraries:
    sys.exit("this NumPy does not use OpenBLAS")

m, n, k = map(int, sys.argv[1:])
random = np.random.default_rng(1)
a, b, c = random.random((m, k)), random.random((k, n)), np.empty((m, n))
flops = 2 * m * n * k
calls = min(1000, max(1, round(FLOPS_PER_SAMPLE / flops)))


def sample():
    start = time.perf_counter()
    for _ in range(calls):
        np.matmul(a, b, out=c)
    return (time.perf_counter() - start) / calls


seconds = min(sample() for _ in range(SAMPLES))
note = f"{flops / seconds / 1e9:.1f} GFLOP/s, {libraries[0]['architecture']} kernel of {libraries[0]['version']}"
print(json.dumps({"seconds": seconds, "note": note}))
