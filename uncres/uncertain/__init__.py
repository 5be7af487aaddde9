"""Uncertain variables in Liu's sense. Nothing here knows of networks."""
