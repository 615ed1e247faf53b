// The nfd::cs::Policy that takes its orders from Rust.
#pragma once

#include <deque>

#include "shelf.hpp"

namespace ndncache {

class RustPolicy final : public nfd::cs::Policy, public Shelf {
public:
  /// Replaces the policy of a store, which then owns the result.
  static RustPolicy& install(nfd::Cs& store);

  explicit RustPolicy(const std::string& replaced);

  uint64_t capacity() const override { return getLimit(); }
  std::string policy() const override { return m_replaced; }
  void open(Agent& agent) override;
  DataPtr find(uint64_t id) const override;
  void put(const DataPtr& data) override { getCs()->insert(*data); }
  void erase(uint64_t id) override;

private:
  void doAfterInsert(release::CsEntry entry) override;
  void doAfterRefresh(release::CsEntry entry) override;
  void doBeforeErase(release::CsEntry entry) override;
  void doBeforeUse(release::CsEntry) override {}
  void evictEntries() override;

  /// Management replies use only the room that contents leave free, but for the newest `spared`.
  void trimManagement(size_t spared);

  std::string m_replaced;
  Agent* m_agent = nullptr;
  std::unordered_map<uint64_t, release::CsEntry> m_entries;
  std::deque<release::CsEntry> m_management;
  /// What the store held when this policy took over.
  std::vector<DataPtr> m_early;
};

} // namespace ndncache
