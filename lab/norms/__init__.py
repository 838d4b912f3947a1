"""Files, examples and reports of the normative calculations. Import a module: this one loads nothing."""
