"""The linear relaxation: the model with its variables allowed any fractions within their bounds."""
