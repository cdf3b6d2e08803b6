// A solver for the matrix dialect, in doubles.
#include <cmath>
#include <cstdio>
#include <vector>

int main() {
    int n, budget;
    while (std::scanf("%d %d", &n, &budget) == 2) {
        std::vector<std::vector<double>> f(n, std::vector<double>(budget + 1));
        for (auto& row : f)
            for (double& income : row)
                if (std::scanf("%lf", &income) != 1) return 1;

        // z[k][funds] is the best total from enterprise k on; u[k][funds] attains it.
        std::vector<std::vector<double>> z(n + 1, std::vector<double>(budget + 1, -INFINITY));
        std::vector<std::vector<int>> u(n, std::vector<int>(budget + 1));
        z[n][0] = 0;
        for (int k = n - 1; k >= 0; k--)
            for (int funds = 0; funds <= budget; funds++)
                for (int x = 0; x <= funds; x++)
                    if (f[k][x] + z[k + 1][funds - x] > z[k][funds]) {
                        z[k][funds] = f[k][x] + z[k + 1][funds - x];
                        u[k][funds] = x;
                    }

        std::printf("%.17e", z[0][budget]);  // every digit, and an exponent to mark a double
        for (int k = 0, funds = budget; k < n; funds -= u[k++][funds])
            std::printf(" %d", u[k][funds]);
        std::printf("\n");
        std::fflush(stdout);
    }
}
