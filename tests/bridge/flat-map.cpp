// Holds the glue's hash table to std::map, and prints how many steps agreed.
#include "base/flat-map.hpp"

#include <algorithm>
#include <iostream>
#include <map>
#include <memory>
#include <random>

/// Adds and erases random keys of so many, and counts the steps after which the two agree.
int agreeingSteps(size_t count, std::mt19937_64& random) {
  std::vector<uint64_t> keys(count);
  std::generate(keys.begin() + 1, keys.end(), std::ref(random));
  ndncache::FlatMap<uint64_t, std::unique_ptr<int>> table;
  std::map<uint64_t, int> model;
  const auto agrees = [&](uint64_t key) {
    return model.count(key) > 0 ? *table.at(key) == model[key] : !table.find(key);
  };
  int steps = 0;
  for (int step = 0; step < 500; ++step) {
    const uint64_t key = keys[random() % count];
    if (random() % 3 > 0) {
      table[key] = std::make_unique<int>(model[key] = step);
    } else if (table.erase(key) != (model.erase(key) > 0)) {
      break;
    }
    const bool hasSameSize = table.size() == model.size() && table.keys().size() == model.size();
    steps += hasSameSize && std::all_of(keys.begin(), keys.end(), agrees);
  }
  return steps;
}

int main() {
  std::mt19937_64 random(1);
  int steps = 0;
  for (size_t count = 1; count <= 60; ++count) {
    steps += agreeingSteps(count, random);
  }
  std::cout << steps << "\n";
}
