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
  m_entries[key] = entry;
  m_rule->insert(key, entry->isUnsolicited(), 0);
  // By NFD's own scheduler, so that a tie with a packet's arrival falls as it does in NFD.
  if (m_rule->minds_freshness() && !entry->isUnsolicited()) {
    m_timers[key].cancel();
    m_timers[key] = release::schedule(entry->getData().getFreshnessPeriod(), [this, key] { m_rule->went_stale(key); });
  }
}

void RustPolicy::doBeforeErase(CsEntry entry) {
  m_rule->erase(keyOf(entry));
  forget(keyOf(entry));
}

void RustPolicy::doBeforeUse(CsEntry entry) {
  m_entries[keyOf(entry)] = entry;
  m_rule->hit(keyOf(entry));
}

void RustPolicy::evictEntries() {
  while (getCs()->size() > getLimit()) {
    const CsEntry* victim = m_entries.find(m_rule->evict());
    if (!victim) {
      return;
    }
    const CsEntry entry = *victim;
    forget(keyOf(entry));
    emitSignal(beforeEvict, entry);
  }
}

void RustPolicy::forget(size_t key) {
  m_entries.erase(key);
  m_timers.erase(key);
}

} // namespace ndncache
