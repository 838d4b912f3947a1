"""The virtual rig: an imperfect sheet, its faults, and equipment that needs calibrating."""
