"""Routes and cascades on networks without capacities (Wang and Ip; Dui and others, 2022)."""
