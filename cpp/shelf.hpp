// Where a node's Data packets lie. A shelf holds packets, and has no say in which.
#pragma once

#include "release/release.hpp"

namespace ndncache {

class Agent;

/// NFD's own commands and their replies, which are never counted, ranked or refused.
inline bool isManagement(const Name& name) {
  static const ::ndn::name::Component localhost("localhost");
  return !name.empty() && name[0] == localhost;
}

/// The forwarder puts Data on the shelf, which then offers it to the agent.
class Shelf {
public:
  virtual ~Shelf() = default;

  /// What the scenario chose.
  virtual uint64_t capacity() const = 0;
  virtual std::string policy() const = 0;
  virtual std::string scheme() const { return ""; }

  /// Starts to work for an agent, and offers it what is there already.
  virtual void open(Agent& agent) = 0;

  virtual DataPtr find(uint64_t id) const = 0;
  virtual void put(const DataPtr& data) = 0;
  /// A packet that was offered is there to stay.
  virtual void stored(uint64_t) {}
  /// Lets go of a packet, if it is there.
  virtual void erase(uint64_t id) = 0;
};

} // namespace ndncache
