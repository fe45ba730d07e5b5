% Hides the standard decomposition, so that the plain definition serves in every context.
