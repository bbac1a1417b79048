"""How much should a shop order each week, when demand is random and each delivery has a fee?"""

import numpy as np
import pictures
import sparsolve
from scipy.stats import poisson

SHELF, FEE, HOLDING, LOST_SALE = 60, 40, 0.5, 8
stock = np.arange(SHELF + 1)
demand = np.arange(200)
chance = poisson.pmf(demand, 10)

# The state is the stock, and the action is the level to which it is filled.
left = np.maximum(stock[:, None] - demand, 0)
short = np.maximum(demand - stock[:, None], 0)
next_stock = np.array([np.bincount(row, chance, SHELF + 1) for row in left])
transitions = np.repeat(next_stock[:, None, :], SHELF + 1, axis=1)
order = stock - stock[:, None]
costs = (HOLDING * left + LOST_SALE * short) @ chance + FEE * (order > 0)
costs[order < 0] = np.inf

result = sparsolve.solve_mdp(transitions, costs=costs, discount=0.99)

ordered = result.policy - stock
print(f"With {stock[ordered > 0].max()} or fewer in stock, fill up to {result.policy[0]}")
print(f"From an empty shelf that costs {result.values[0]:.2f}, to within {result.error_bound:.0e}")

policy, values = pictures.panels("The best order", "The discounted cost from here on", width=4.2)
policy.bar(stock, ordered)
values.plot(stock, result.values)
for panel in policy, values:
    panel.set(xlabel="items in stock")
pictures.save()
