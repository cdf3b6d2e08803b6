// A knapsack that should take each item once at most. It reads n and the room, then n items.
#include <algorithm>
#include <iostream>
#include <vector>

int main() {
    int n, room;
    std::cin >> n >> room;
    std::vector<int> best(room + 1);
    for (int weight, value; n-- && std::cin >> weight >> value;)
        for (int left = weight; left <= room; left++)
            best[left] = std::max(best[left], best[left - weight] + value);
    std::cout << best[room] << "\n";
}
