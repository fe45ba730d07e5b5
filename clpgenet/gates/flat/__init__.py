"""Gates laid out in flat arrays, which price a move without making it."""
