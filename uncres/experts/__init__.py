"""From experts' answers to a distribution."""
