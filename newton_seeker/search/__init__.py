"""What the search law knows and plans: a belief about the source, a map, and routes.

Places are complex numbers, x + iy, in metres from where the search began.
"""
