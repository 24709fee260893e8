"""What follows from solved forces and displacements: diagrams, envelopes and influence lines."""
