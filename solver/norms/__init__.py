"""The normative calculations, each with its working. Import a subpackage: this one loads nothing."""
