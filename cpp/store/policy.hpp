// The nfd::cs::Policy that asks Rust for its victims, by one of NFD's own rules.
#pragma once

#include "release/release.hpp"

namespace ndncache {

class RustPolicy final : public nfd::cs::Policy {
public:
  /// `rule` is lru or priority_fifo.
  explicit RustPolicy(const std::string& rule) : Policy(rule), m_rule(rs::stock_rule(rule)) {}

private:
  struct Held {
    CsEntry entry;
    release::Timer goesStale;
  };

  void doAfterInsert(CsEntry entry) override;
  void doAfterRefresh(CsEntry entry) override;
  void doBeforeErase(CsEntry entry) override;
  void doBeforeUse(CsEntry entry) override;
  void evictEntries() override;

  rust::Box<rs::StockRule> m_rule;
  std::unordered_map<size_t, Held> m_held;
};

} // namespace ndncache
