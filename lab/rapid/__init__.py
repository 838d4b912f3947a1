"""The rapid method on users' files: a series of temperatures, and thermal-camera frames.

Nothing is imported here, so that the command's help can read `request` without NumPy.
"""
