"""Sizes past which input is refused, and budgets for work whose size cannot be known beforehand."""

# Files: YAML and prose, data and pictures, and a workbook once it is unzipped.
TEXT_BYTES = 1_000_000
DATA_BYTES = 10_000_000
UNPACKED_BYTES = 30_000_000
TABLE_ROWS = 50_000
TABLE_COLUMNS = 1_000

# The structure of report.yaml, with its aliases expanded.
YAML_DEPTH = 30
YAML_VALUES = 50_000
EXTENDS_DEPTH = 10

# One expression. Its depth keeps every recursive walk well inside Python's limit.
EXPRESSION_CHARACTERS = 2_000
EXPRESSION_NODES = 1_000
EXPRESSION_DEPTH = 40
EXPONENT = 100
MAGNITUDE = 1e100

# What a project may ask for: in a model, in the project, and from STARTS on in one task.
VARIABLES = 10
TASKS = 500
STARTS = 50
MEASURES = 20
SCANNED_VALUES = 500
CURVES = 36
STEPS = 1_000_000
GRID = 100

# The work of one adaptive run, and of one symbolic attempt in calls of Python functions.
SOLVER_STEPS = 60_000
SYMBOLIC_CALLS = 8_000_000
SYMBOLIC_BYTES = 500_000_000

# The work of a template, which a project may replace with its own.
TEMPLATE_LOOPS = 100_000
TEMPLATE_CHARACTERS = 3_000_000
# A page holds its figures, at some tens of thousands of characters each.
PAGE_CHARACTERS = 100_000_000

# The last guards against a hang, in processor time. They stop the build, and never change a result. Each leaves room
# for a machine ten times as slow as a small server.
TASK_SECONDS = 1200.0
TEMPLATE_SECONDS = 30.0
WORKBOOK_SECONDS = 120.0

# One document, and each of its formulas.
FORMULAS = 30_000
FIGURES = 2_000
FORMULA_CHARACTERS = 10_000
FORMULA_DEPTH = 40

# The cache is trimmed to this size.
CACHE_BYTES = 64_000_000
