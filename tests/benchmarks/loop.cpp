// The textbook's three loops, as the limit of what the same work can cost: loop FILE.
// The file is dpref's JSON, with the budget first, every amount allowed and incomes in hundredths.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>
#include <vector>

int main(int, char** arguments) {
    std::stringstream file;
    file << std::ifstream(arguments[1]).rdbuf();
    std::string text = file.str();
    char* at = std::strstr(text.data(), "\"budget\":") + std::strlen("\"budget\":");
    const int budget = std::atoi(at);

    std::vector<int> z, income(budget + 1);
    while ((at = std::strstr(at, "\"income\""))) {
        at = std::strchr(at, '[');
        for (int& cents : income) cents = std::lround(100 * std::strtod(at + 1, &at));
        if (z.empty()) {
            z = income;
            continue;
        }
        std::vector<int> best(budget + 1, 0);
        for (int x = 0; x <= budget; x++) {
            const int gain = income[x];
            for (int funds = x; funds <= budget; funds++)
                best[funds] = std::max(best[funds], gain + z[funds - x]);
        }
        z = best;
    }
    std::printf("%.2f\n", z[budget] / 100.0);
}
