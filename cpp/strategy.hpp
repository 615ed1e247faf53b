// The nfd::fw::Strategy that asks Rust at every Interest and hit, before the scenario's own strategy acts.
#pragma once

#include "release/release.hpp"

namespace ndncache {

class Agent;

/// Rust's state for a PIT entry, which lives and dies with the entry.
struct Waiting final : nfd::fw::StrategyInfo {
  static constexpr int getTypeId() { return 0x6e636368; }
  rust::Box<rs::Waiting> state = rs::new_waiting();
};

class RustStrategy final : public release::StrategyFront {
public:
  RustStrategy(nfd::Forwarder& forwarder, Agent& agent) : StrategyFront(forwarder), m_agent(agent) {}

  /// Forwards the Interests that were held for a redirect, unless they have been satisfied.
  void release(uint64_t id);

private:
  void onMiss(const Interest& interest, Face& ingress, const PitEntry& entry) override;
  void onHit(const Data& data, Face& ingress, const PitEntry& entry) override;
  void afterNack(const PitEntry& entry) override;

  Agent& m_agent;
  std::multimap<uint64_t, std::weak_ptr<nfd::pit::Entry>> m_held;
};

} // namespace ndncache
