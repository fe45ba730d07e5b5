"""What an expression can come to while a program compiles, and the operations on that."""
