"""Tables of cells, from text files and workbooks, and the columns that their headers name."""
