// Course work with a menu, which loops for ever once its input has ended.
#include <iostream>
#include <vector>
using namespace std;

void solve() {
    int n, s;
    cout << "Number of workshops and of machines: ";
    cin >> n >> s;
    vector<vector<int>> cost(s + 1, vector<int>(n));
    for (auto& row : cost)
        for (int& cell : row) cin >> cell;
    vector<int> z(s + 1);
    for (int j = 0; j <= s; j++) z[j] = cost[j][0];
    for (int i = 1; i < n; i++)
        for (int j = s; j >= 0; j--) {
            int least = 1000000000;
            for (int x = 0; x <= j; x++) least = min(least, cost[x][i] + z[j - x]);
            z[j] = least;
        }
    cout << "Least cost = " << z[s] << endl;
}

int main() {
    for (;;) {
        int key = -1;
        cout << "1. Solve\n2. About\n0. Quit\n> ";
        cin >> key;
        if (key == 0 && cin) return 0;
        if (key == 1) solve();
        if (key == 2) cout << "Lab 3, version 1.2\n";
    }
}
