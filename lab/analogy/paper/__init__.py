"""The paper model of a joint: its design, and its twin, which is the sheet solved as it is cut."""
