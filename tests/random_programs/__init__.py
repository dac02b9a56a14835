"""Random programs in four languages, and what each must print.

`generator` makes a tree of `nodes` from the tables in `languages`, `spelling` writes it
as a score, and `evaluator` runs it by the rules in docs/. Only `trial` imports the
transpiler. To try many programs, and see the failures cut down by `shrinker`:

    PYTHONPATH=tests python -m random_programs cflat 1000
"""
