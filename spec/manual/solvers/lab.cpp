// Share m units among n firms. It reads n and m, then each firm's profit from 0 to m units.
#include <algorithm>
#include <iostream>
#include <vector>

int main() {
    int n, m;
    std::cin >> n >> m;
    std::vector<int> best(m + 1), profit(m + 1);
    for (int& p : best) std::cin >> p;
    while (--n) {
        for (int& p : profit) std::cin >> p;
        for (int left = m; left > 0; left--)
            for (int x = 0; x < left; x++) best[left] = std::max(best[left], best[left - x] + profit[x]);
    }
    std::cout << "Maximum profit: " << best[m] << "\n";
}
