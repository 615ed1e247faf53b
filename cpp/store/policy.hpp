// The nfd::cs::Policy that asks Rust for its victims, by one of NFD's own rules.
#pragma once

#include "base/flat-map.hpp"
#include "release/release.hpp"

namespace ndncache {

class RustPolicy final : public nfd::cs::Policy {
public:
  /// `rule` is lru or priority_fifo.
  explicit RustPolicy(const std::string& rule) : Policy(rule), m_rule(rs::stock_rule(rule)) {}

private:
  void doAfterInsert(CsEntry entry) override;
  void doAfterRefresh(CsEntry entry) override;
  void doBeforeErase(CsEntry entry) override;
  void doBeforeUse(CsEntry entry) override;
  void evictEntries() override;
  void forget(size_t key);

  rust::Box<rs::StockRule> m_rule;
  FlatMap<size_t, CsEntry> m_entries;
  /// When each entry goes stale, if the rule minds that.
  std::unordered_map<size_t, release::Timer> m_timers;
};

} // namespace ndncache
