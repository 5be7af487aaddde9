"""Results as people read them.

`pages` says what there is to say of each result, in the paragraphs and tables of `parts`.
`terminal` prints those, and `web` turns them into HTML. `plots` draws the pictures; it and the
report's map both take a network's geometry from `sketch`, which places the nodes with `layout`.
"""
