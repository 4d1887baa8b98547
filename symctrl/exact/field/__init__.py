"""The field of scalars: numbers, parameters and functions of s in one normal form, and the tests of zero and sign.

Nine modules here import each other: `ring`, `scalar`, `poly`, `factoring`, `numeric`, `functions`, `special`, `powers`
and `decide`. `bool(x)` needs the zero test, which needs the functions, which build scalars. That is one recursive
definition, and callbacks would only hide it. No other modules of the package form a cycle.
"""
