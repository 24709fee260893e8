"""The true views that a structure is read in: its elevation, or its faces, girders, decks and layers."""

from .finding import aspects

__all__ = ["aspects"]
