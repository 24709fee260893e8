"""SHIM"""


from .loads import combination_card  # noqa: E402, F401  # SHIM
