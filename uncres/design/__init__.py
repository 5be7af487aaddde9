"""The cheapest set of links that carries a flow and is resilient enough."""
