"""The model: joints, members, materials, loads and what is asked of the analysis; its topology and units."""
