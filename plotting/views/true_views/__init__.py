"""The elevations and plans that a space structure is read in: its faces, girders, decks, layers and frames."""
