#include "policy.hpp"

#include "agent.hpp"

namespace ndncache {

RustPolicy& RustPolicy::install(nfd::Cs& store) {
  auto owned = std::make_unique<RustPolicy>(store.getPolicy()->getName());
  RustPolicy& policy = *owned;
  for (const auto& entry : store) {
    policy.m_early.push_back(entry.getData().shared_from_this());
  }
  // A store takes a new policy only while it is empty.
  store.erase(Name(), store.size(), [](size_t) {});
  store.setPolicy(std::move(owned));
  return policy;
}

RustPolicy::RustPolicy(const std::string& replaced) : Policy("ndncache"), m_replaced(replaced) {}

void RustPolicy::open(Agent& agent) {
  m_agent = &agent;
  for (const auto& data : std::exchange(m_early, {})) {
    put(data);
    agent.settle();
  }
}

DataPtr RustPolicy::find(uint64_t id) const {
  const auto it = m_entries.find(id);
  return it == m_entries.end() ? nullptr : it->second->getData().shared_from_this();
}

void RustPolicy::erase(uint64_t id) {
  const auto it = m_entries.find(id);
  if (it != m_entries.end()) {
    const auto entry = it->second;
    m_entries.erase(it);
    emitSignal(beforeEvict, entry);
  }
}

void RustPolicy::doAfterInsert(release::CsEntry entry) {
  if (isManagement(entry->getName())) {
    m_management.push_back(entry);
    return trimManagement(1);
  }
  const auto packet = m_agent->describe(entry->getData());
  // NFD would keep two packets of one name that differ in their digests. The newer replaces the older.
  erase(packet.id);
  m_entries.emplace(packet.id, entry);
  trimManagement(0);
  m_agent->offered(packet, entry->getData().shared_from_this());
}

void RustPolicy::doAfterRefresh(release::CsEntry entry) {
  if (!isManagement(entry->getName())) {
    m_agent->offered(m_agent->describe(entry->getData()), entry->getData().shared_from_this());
  }
}

void RustPolicy::doBeforeErase(release::CsEntry entry) {
  if (isManagement(entry->getName())) {
    m_management.erase(std::find(m_management.begin(), m_management.end(), entry));
    return;
  }
  const uint64_t id = m_agent->describe(entry->getData()).id;
  m_entries.erase(id);
  m_agent->erased(id);
}

void RustPolicy::evictEntries() {
  if (m_agent) {
    m_agent->resized(getLimit());
    trimManagement(0);
  }
}

void RustPolicy::trimManagement(size_t spared) {
  while (m_management.size() > spared && m_entries.size() + m_management.size() > getLimit()) {
    const auto oldest = m_management.front();
    m_management.pop_front();
    emitSignal(beforeEvict, oldest);
  }
}

} // namespace ndncache
