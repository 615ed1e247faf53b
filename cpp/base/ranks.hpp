// The processes of a simulation that ns-3 distributes by MPI. Each builds every node, and simulates its own.
#pragma once

#include "base/types.hpp"

namespace ndncache {
namespace ranks {

/// 1 unless the simulation is distributed.
uint32_t count();
uint32_t own();

inline bool isRemote(const ns3::Node& node) {
  return count() > 1 && node.GetSystemId() != own();
}

/// Every rank's `text`, in their order. All must call it at the same point.
std::vector<std::string> exchange(const std::string& text);

} // namespace ranks
} // namespace ndncache
