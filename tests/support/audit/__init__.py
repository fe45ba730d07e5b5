"""Tests the complete engine's reasoning as it goes, apart from the code that did it."""
