// Which store a node gets, if its scenario asks for an ns3::ndn::ContentStore.
#pragma once

#include "ns3/ndnSIM/helper/ndn-stack-helper.hpp"

#include "base/types.hpp"

namespace ndncache {

/// Calls `install`, which gives the node its stack. `wanted` is the store that a dialect's helper chose, if any.
void installStack(const ns3::ndn::StackHelper& helper, ns3::Node& node, const ns3::ObjectFactory* wanted,
                  const Call& install);

} // namespace ndncache
