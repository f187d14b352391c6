"""pyiga on the twisted box: pyiga_box.py {solve,error,matrix} DEGREE SUBDIVISIONS THREADS. Prints one line of JSON.

solve   Poisson with u = sin x cos y: low-rank assembly, then CG with fast diagonalization, to 1e-8. Saves u.npy.
error   The L2 error of u.npy.
matrix  The exact Gauss stiffness matrix.
"""
import inspect
import json
import sys
import time

import numpy as np
import pyiga
from pyiga import assemble, bspline, geometry, solvers
from scipy.sparse.linalg import LinearOperator, cg

TOLERANCE = 1e-8


def exact(x, y, z):
    return np.sin(x) * np.cos(y)


def solve(knots, box):
    """Returns the coefficients of the solution, and the report."""
    # The load comes first, so that its point grid is freed before the matrix takes its memory.
    load = assemble.inner_products(knots, lambda *x: 2 * exact(*x), f_physical=True, geo=box).ravel()
    matrix = assemble.stiffness_fast(knots, geo=box, verbose=0)
    fixed, values = assemble.compute_dirichlet_bcs(knots, box, ("all", exact))
    u = np.zeros(load.size)
    u[fixed] = values
    free = np.setdiff1d(np.arange(load.size), fixed)
    rhs = (load - matrix @ u)[free]

    # Padding with zeros is faster and smaller than RestrictedLinearSystem, which copies the matrix twice.
    padded = np.zeros(load.size)

    def product(x):
        padded[free] = x
        return (matrix @ padded)[free]

    def interior(m):
        return m.toarray()[1:-1, 1:-1]

    steps = []
    tolerance_name = "rtol" if "rtol" in inspect.signature(cg).parameters else "tol"  # renamed in SciPy 1.12
    u[free], status = cg(
        LinearOperator((free.size, free.size), product, dtype=float),
        rhs,
        M=solvers.fastdiag_solver([(interior(assemble.stiffness(k)), interior(assemble.mass(k))) for k in knots]),
        atol=0,
        maxiter=1000,
        callback=lambda _: steps.append(None),
        **{tolerance_name: TOLERANCE},
    )
    if status != 0:
        sys.exit(f"CG did not converge in {len(steps)} iterations")
    return u, {"unknowns": free.size, "iterations": len(steps)}


def l2_error(knots, box, u):
    field = bspline.BSplineFunc(knots, u.reshape([k.numdofs for k in knots]))

    def squared(*parameters):
        # pyiga hands a function its grid in x, y, z order, and takes grids in z, y, x order.
        grid = [axis.ravel() for axis in reversed(parameters)]
        return (field.grid_eval(grid) - exact(*np.moveaxis(box.grid_eval(grid), -1, 0))) ** 2

    return float(np.sqrt(assemble.integrate(knots, squared, geo=box)))


def main(task, degree, subdivisions, threads):
    pyiga.set_max_threads(threads)
    knots = 3 * (bspline.make_knots(degree, 0.0, 1.0, subdivisions),)
    box = geometry.twisted_box()
    if task == "matrix":
        start = time.perf_counter()
        matrix = assemble.stiffness(knots, geo=box)
        return {"seconds": time.perf_counter() - start, "dofs": matrix.shape[0], "trace": matrix.diagonal().sum()}
    if task == "error":
        return {"l2Error": l2_error(knots, box, np.load("u.npy"))}
    u, report = solve(knots, box)
    np.save("u.npy", u)
    return report


print(json.dumps(main(sys.argv[1], *map(int, sys.argv[2:]))))
