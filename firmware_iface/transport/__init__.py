"""How bytes reach an instrument. Nothing here knows a protocol."""
