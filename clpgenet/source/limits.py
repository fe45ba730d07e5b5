"""How large an input may be. Each limit is stated in docs/limits.md."""

NESTING = 1_000  # brackets and operators inside one another
RECURSION = 50_000  # rule calls inside one another
RULE_CALLS = 1_000_000  # with different arguments
VARIABLES = 2_000_000
CONSTRAINTS = 4_000_000
GENERATOR_STEPS = 100_000_000  # rounds of all quantifiers and comprehensions
LIST_LENGTH = 10_000_000
DIMENSIONS = 100  # lists inside one another in data and in arrays
DECIMAL_PLACES = 60  # of a constant; with a variable, the scaled value must fit in 64 bits
WORKBOOK_BYTES = 500_000_000  # unpacked
SHEET_CELLS = 30_000_000  # rows times columns, up to the last that is filled
NETWORK_DOMAIN = 1_000_000  # values of one variable under genet, lazy and full
NETWORK_NODES = 50_000_000  # values of all the variables that binary constraints connect
