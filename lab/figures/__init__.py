"""Pictures for reports, as PNG bytes.

Nothing here touches pyplot or matplotlib's global settings, so a worker thread may draw.
"""
