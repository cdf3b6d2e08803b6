"""Functions and classes with several signatures, in a file that asks for input as it ends."""


def invest(money, profits):
    best = {0: (0, [])}
    for row in profits:
        earlier, best = best, {}
        for spent, (total, plan) in earlier.items():
            for x in range(money - spent + 1):
                if spent + x not in best or total + row[x] > best[spent + x][0]:
                    best[spent + x] = total + row[x], [*plan, x]
    return best[money]


def report(amounts, columns, count):
    value, plan = invest(len(amounts), [[0, *(row[i] for row in columns)] for i in range(count)])
    return {"profit": value, "shares": {i + 1: x for i, x in enumerate(plan) if x}, "steps": count}


def by_margins(table, n, budget):
    plan = [0] * n
    for _ in range(budget):
        plan[max(range(n), key=lambda i: table[i][plan[i] + 1] - table[i][plan[i]])] += 1
    return plan, sum(row[x] for row, x in zip(table, plan, strict=True))


memo = {}


def remembering(table, left, i=0):
    if i == len(table) - 1:
        return table[i][left]
    if (i, left) not in memo:
        memo[i, left] = max(
            table[i][x] + remembering(table, left - x, i + 1) for x in range(left + 1)
        )
    return memo[i, left]


def gluing(table, left):
    known = {}

    def z(i, funds):
        key = f"{i}{funds}"
        if i == len(table) - 1:
            return table[i][funds]
        if key not in known:
            known[key] = max(table[i][x] + z(i + 1, funds - x) for x in range(funds + 1))
        return known[key]

    return z(0, left)


def searching(table, left):
    value, plan = invest(left, table)
    return value, [row.index(row[x]) for row, x in zip(table, plan, strict=True)]


class Allocator:
    def __init__(self, table):
        self.table = table

    def show(self):
        print(self.table)

    def solve(self, budget):
        value, plan = invest(budget, self.table)
        return value, [0, *plan], self.table


print(invest(int(input("Budget: ")), [[0, 1], [0, 2]]))
