"""The device's side of each protocol, served on loopback. Nothing here imports a driver."""
