"""Experts' answers: a row for each answer, a row or a column for each expert, or containers."""
