"""The exact search for the cheapest design: branch and cut, and the bounds that it rests on."""
