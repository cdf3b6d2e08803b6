// A contest entry with a count of tests, and a memo.
#include <iostream>
#include <map>
#include <vector>
using namespace std;
vector<vector<long long>> gain;
map<pair<int, int>, long long> memo;

long long best(int i, int left) {
    if (i + 1 == (int)gain.size()) return gain[i][left];
    if (memo.count({i, left})) return memo[{i, left}];
    long long top = gain[i][0] + best(i + 1, left);
    for (int x = 1; x <= left; x++) top = max(top, gain[i][x] + best(i + 1, left - x));
    return memo[{i, left}] = top;
}

int main() {
    int tests, n, budget;
    cin >> tests;
    for (int t = 1; t <= tests; t++) {
        cin >> budget >> n;
        gain.assign(n, vector<long long>(budget + 1));
        for (auto& row : gain)
            for (auto& cell : row) cin >> cell;
        memo.clear();
        cout << "Case #" << t << ": " << best(0, budget) << endl;
    }
}
