"""Why the model was off: the faults that the readings show, and whether measured and computed agree."""
