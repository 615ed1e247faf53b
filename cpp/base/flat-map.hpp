// A hash table in one array, for keys that are pointers or integers.
//
// ndnSIM touches so much memory between two packets of a node that every lookup waits for it. This waits once, where
// std::unordered_map waits for a bucket and then for each node of a list.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

namespace ndncache {

/// Adding or erasing a key may move any value.
template <typename Key, typename Value>
class FlatMap {
public:
  size_t size() const { return m_size; }
  bool contains(Key key) const { return m_cells[place(key)].isUsed; }

  /// Null if the key is absent.
  Value* find(Key key) {
    Cell& cell = m_cells[place(key)];
    return cell.isUsed ? &cell.value : nullptr;
  }

  Value& at(Key key) {
    Value* value = find(key);
    return value ? *value : throw std::out_of_range("ndncache::FlatMap::at");
  }

  /// Adds the key if it is absent.
  Value& operator[](Key key) {
    if (Value* value = find(key)) {
      return *value;
    }
    if (3 * ++m_size > 2 * m_cells.size()) {
      grow();
    }
    Cell& cell = m_cells[place(key)];
    cell.key = key;
    cell.isUsed = true;
    return cell.value;
  }

  /// Returns whether the key was there.
  bool erase(Key key) {
    size_t gap = place(key);
    // It is destroyed last, so its destructor may use the table.
    const Cell erased = std::exchange(m_cells[gap], {});
    if (!erased.isUsed) {
      return false;
    }
    --m_size;
    // A later key moves into the gap if a search for it would stop there.
    for (size_t next = wrap(gap + 1); m_cells[next].isUsed; next = wrap(next + 1)) {
      if (wrap(next - home(m_cells[next].key)) >= wrap(next - gap)) {
        m_cells[gap] = std::exchange(m_cells[next], {});
        gap = next;
      }
    }
    return true;
  }

  /// In no particular order.
  std::vector<Key> keys() const {
    std::vector<Key> all;
    for (const Cell& cell : m_cells) {
      if (cell.isUsed) {
        all.push_back(cell.key);
      }
    }
    return all;
  }

private:
  struct Cell {
    Key key{};
    Value value{};
    bool isUsed = false;
  };

  size_t wrap(size_t index) const { return index & (m_cells.size() - 1); }
  size_t home(Key key) const { return wrap(uint64_t(key) * 0x9e3779b97f4a7c15 >> 32); }

  /// The key's cell, or the free one where it belongs.
  size_t place(Key key) const {
    size_t index = home(key);
    while (m_cells[index].isUsed && m_cells[index].key != key) {
      index = wrap(index + 1);
    }
    return index;
  }

  void grow() {
    for (Cell& cell : std::exchange(m_cells, std::vector<Cell>(2 * m_cells.size()))) {
      if (cell.isUsed) {
        m_cells[place(cell.key)] = std::move(cell);
      }
    }
  }

  /// A power of two, of which a third at least is free.
  std::vector<Cell> m_cells = std::vector<Cell>(4);
  size_t m_size = 0;
};

} // namespace ndncache
