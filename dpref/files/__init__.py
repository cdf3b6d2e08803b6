"""Problems and answers, to and from records.

`loading` is the way in. It has `encoding` turn bytes into text, and then either `tables` reads a
table of incomes, or `syntax` parses JSON or TOML and `problems` makes the record. Incomes and
returns are read by `functions`: `function_syntax` parses a formula, and `polynomials` or `rounded`
gives its values. `constants`, `decimal_commas`, `misspellings` and `mix_ups` warn about a
file that can be read. `answers` and `markov_answers` write dpref's answers and read other solvers'.
The remaining modules make Markov problems from the data of other libraries.
"""
