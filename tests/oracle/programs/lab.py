"""Course work that asks for each size on its own line, replies in cp1251, and waits for Enter."""

import sys

sys.stdout.reconfigure(encoding="cp1251")
n = int(input("Число предприятий: "))
s = int(input("Объём средств: "))
f = [list(map(int, input(f"Доходы предприятия {i + 1}: ").split())) for i in range(n)]
z, choice = f[0][:], [list(range(s + 1))]
for i in range(1, n):
    options = [[f[i][x] + z[j - x] for x in range(j + 1)] for j in range(s + 1)]
    z = [max(row) for row in options]
    choice.append([row.index(max(row)) for row in options])
print(f"\nМаксимальный доход при {s} млн: {z[s]}")
for i in reversed(range(n)):
    x = choice[i][s]
    s -= x
    print(f"Предприятие {i + 1}: {x} млн")
input("Нажмите Enter")
