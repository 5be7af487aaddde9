"""Study files and the bundled cases: a network together with its options."""
