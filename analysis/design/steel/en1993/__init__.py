"""EN 1993-1-1:2005: the code object, and a module for each group of clauses."""
