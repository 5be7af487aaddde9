"""Linear inequalities that feasible designs obey, found as minimum cuts of designs that do not."""
