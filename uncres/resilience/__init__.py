"""Belief-degree resilience (Dong, Li and Kang, 2022)."""
