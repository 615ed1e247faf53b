#include "store/policy.hpp"

namespace ndncache {
namespace {

size_t keyOf(CsEntry entry) {
  return reinterpret_cast<size_t>(&*entry);
}

} // namespace

void RustPolicy::doAfterInsert(CsEntry entry) {
  doAfterRefresh(entry);
  evictEntries();
}

void RustPolicy::doAfterRefresh(CsEntry entry) {
  const size_t key = keyOf(entry);
  Held& held = m_held[key];
  held.entry = entry;
  m_rule->insert(key, entry->isUnsolicited(), 0);
  // By NFD's own scheduler, so that a tie with a packet's arrival falls as it does in NFD.
  if (m_rule->minds_freshness() && !entry->isUnsolicited()) {
    held.goesStale.cancel();
    held.goesStale = release::schedule(entry->getData().getFreshnessPeriod(), [this, key] { m_rule->went_stale(key); });
  }
}

void RustPolicy::doBeforeErase(CsEntry entry) {
  m_rule->erase(keyOf(entry));
  m_held.erase(keyOf(entry));
}

void RustPolicy::doBeforeUse(CsEntry entry) {
  m_held[keyOf(entry)].entry = entry;
  m_rule->hit(keyOf(entry));
}

void RustPolicy::evictEntries() {
  while (getCs()->size() > getLimit()) {
    const auto victim = m_held.find(m_rule->evict());
    if (victim == m_held.end()) {
      return;
    }
    const CsEntry entry = victim->second.entry;
    m_held.erase(victim);
    emitSignal(beforeEvict, entry);
  }
}

} // namespace ndncache
