"""Text as it arrives: decoding, places, located errors, limits, and the grammars' cache."""
