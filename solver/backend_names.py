"""What can be asked to solve a field. Apart from the solver, so that `--help` need not import NumPy."""

BACKENDS = ("auto", "gpu", "cpu", "numpy")
