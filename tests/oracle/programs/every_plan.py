"""It tries every plan, gives each enterprise something, and prints the plan alone."""

import sys
from itertools import product

n, budget, *cells = sys.stdin.read().split()
n, budget = int(n), int(budget)
table = [[float(cells[i * budget + x]) for x in range(budget)] for i in range(n)]
plans = (p for p in product(range(1, budget + 1), repeat=n) if sum(p) <= budget)
print(*max(plans, key=lambda plan: sum(table[i][x - 1] for i, x in enumerate(plan))))
