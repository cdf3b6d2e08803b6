// Course work: each plant lists its projects, and the data are in files.
#include <fstream>
#include <vector>
using namespace std;

int main() {
    ifstream in("invest.in");
    ofstream out("invest.out");
    int n = 0, money = 0;
    in >> n >> money;
    vector<double> best(money + 1, 0);
    for (int i = 0; i < n; i++) {
        int count, cost;
        double income;
        vector<double> next = best;
        for (in >> count; count > 0 && in >> cost >> income; count--)
            for (int j = cost; j <= money; j++) next.at(j) = max(next.at(j), best.at(j - cost) + income);
        best = next;
    }
    out.precision(17);
    out << best[money] << "\n";
}
