"""Tasks, the precedences between them, and the resources that they hold."""
