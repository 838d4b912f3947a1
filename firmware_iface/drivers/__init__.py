"""One driver a file, each filling a role of `firmware_iface.roles`."""
