"""Transient scenarios: their files, their results in words, and their report."""
