"""The genetic algorithms that find cheap designs without a proof, and their local search."""
