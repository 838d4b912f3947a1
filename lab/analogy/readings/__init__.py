"""Voltages probed on a model, and the layouts of the files that hold them."""
