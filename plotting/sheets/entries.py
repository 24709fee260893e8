"""SHIM"""


from .cover import IndexEntry as Entry  # noqa: E402, F401  # SHIM
