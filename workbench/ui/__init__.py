"""The window: the only part that imports Qt. Each page has a folder."""
