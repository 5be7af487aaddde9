import os

# A benchmark warms up with a small problem, which must compile what the timed ones need.
os.environ["UNCRES_ALWAYS_COMPILE"] = "1"
