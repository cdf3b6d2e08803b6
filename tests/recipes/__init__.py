"""How the vectors are made. `make vectors` runs this package.

A vector's problem depends on its id and its recipe alone. Released vectors never change, so add
recipes or raise their counts, and leave the existing ones as they are.
"""
