"""Tables of cells, from text files and workbooks, and the columns that their headers name.

A file becomes a table in four steps:

1. `delimited` or `workbook` offers each of its first rows as a possible `Header`.
2. `finding` takes the first that names the columns which a `Schema` of `columns` requires.
3. `grid` turns the rows under it into a `Table`. `decimals` settles how its numbers are written,
   and `stored` keeps all its columns for the network's attributes.
4. The caller parses each column with `Table.read`, which names the place of any bad cell.
"""
