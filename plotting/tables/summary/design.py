"""SHIM"""


from .groups import basis_card  # noqa: E402, F401  # SHIM
from .groups import chosen_card  # noqa: E402, F401  # SHIM
from ...wording.design import group_check  # noqa: E402, F401  # SHIM
