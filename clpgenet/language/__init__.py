"""The .clp language: from text to a model."""
