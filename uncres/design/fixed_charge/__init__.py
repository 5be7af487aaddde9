"""Large networks built from next to nothing, seen as a flow that pays for each link it uses."""
