"""At the bench: the rig, its safety rules, and each reading on its way into the record."""
