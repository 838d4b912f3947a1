"""The screen on which a technician describes a bench and tries it out."""
