"""`--chart`: a picture of a solution."""
