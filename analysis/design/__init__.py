"""Member design: restraints, buckling lengths, the forces to check, the design codes, and sizing.

checking.py has the loop, and interface.py says what a design code is.
"""
