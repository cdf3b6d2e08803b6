// A contest program: n firms, m machines, then each firm's profit from 1 to m machines.
#include <iostream>

int profit[11][16], best[11][16];

int main() {
    int n, m;
    std::cin >> n >> m;
    if (n > 10 || m > 15) return 1;
    for (int i = 1; i <= n; i++)
        for (int x = 1; x <= m; x++) std::cin >> profit[i][x];

    for (int j = 0; j <= m; j++) best[1][j] = profit[1][j];
    for (int i = 2; i <= n; i++)
        for (int j = 0; j <= m; j++)
            for (int x = 0; x <= j; x++)
                if (best[i - 1][j - x] + profit[i][x] > best[i][j])
                    best[i][j] = best[i - 1][j - x] + profit[i][x];

    std::cout << "Maximum profit: " << best[n][m] << "\n";
}
