#include "strategy.hpp"

#include "ns3/ndnSIM/ndn-cxx/lp/tags.hpp"

#include "agent.hpp"

namespace ndncache {

void RustStrategy::onMiss(const Interest& interest, Face& ingress, const PitEntry& entry) {
  const auto packet = m_agent.describe(interest.getName(), 0);
  // Only the store that holds a packet knows whether it is fresh, so such an Interest is not redirected.
  const bool isHeld = m_agent.missed(packet, interest, ingress, *entry, !interest.getMustBeFresh());
  if (isHeld) {
    m_held.emplace(packet.id, entry);
  }
  m_agent.carryOut();
  if (!isHeld) {
    forward(interest, ingress, entry);
  }
}

void RustStrategy::onHit(const Data& stored, Face& ingress, const PitEntry& entry) {
  // The stored packet still counts the hops from where it first came, and may be on its way to an application.
  DataPtr data = stored.shared_from_this();
  if (data->getTag<::ndn::lp::HopCountTag>()) {
    data = std::make_shared<Data>(stored);
    data->removeTag<::ndn::lp::HopCountTag>();
  }
  entry->eraseStrategyInfo<Waiting>();
  m_agent.hit(*data, ingress);
  reply(*data, ingress, entry);
  m_agent.afterData();
}

void RustStrategy::afterNack(const PitEntry& entry) {
  if (!entry->hasInRecords()) {
    entry->eraseStrategyInfo<Waiting>();
  }
}

void RustStrategy::release(uint64_t id) {
  std::vector<PitEntry> entries;
  for (auto it = m_held.lower_bound(id); it != m_held.end() && it->first == id; it = m_held.erase(it)) {
    const auto entry = it->second.lock();
    if (entry && entry->hasInRecords() && std::find(entries.begin(), entries.end(), entry) == entries.end()) {
      entries.push_back(entry);
    }
  }
  for (const auto& entry : entries) {
    // NFD keeps the newest in-record first. A Nack would erase it, so its Interest is held on to.
    const auto& first = entry->getInRecords().back();
    const auto interest = first.getInterest().shared_from_this();
    forward(*interest, first.getFace(), entry);
  }
}

} // namespace ndncache
