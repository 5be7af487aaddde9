"""The cheapest set of links that carries a flow and is resilient enough.

`problem` and `feasibility` state the problem. `genetic` finds cheap designs, and `exact` proves or
improves them; they meet in a `search.SearchState`. `optimization` and `frontier` run those methods.
"""
