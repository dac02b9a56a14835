"""Notebook cells that go on from the earlier cells of their language.

A front end checks whole programs. So a cell is checked with the earlier definitions
written out in front of it, and then only its own statements are run:

    splitting   a cell into its top-level statements, and its last expression
    memory      the statements that later cells need, and what replaces them
    joining     those and the cell into one text, and places in that back to cells
    checking    that text, and which of its statements to keep
    carrying    the checked tree, with kept values in place of earlier statements
    session     one language's cells, one after another
"""
