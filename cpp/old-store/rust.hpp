// ns3::ndn::cs::Rust, the store that a scenario names to choose its scheme and policy by attributes.
#pragma once

#include "old-store/table.hpp"

namespace ns3 {
namespace ndn {
namespace cs {

class Rust final : public ndncache::WithOldTable<ContentStore> {
public:
  static TypeId GetTypeId();

  ndncache::rs::CsConfig config() const override {
    return m_policy == "nocache" ? ndncache::rs::CsConfig{0, true} : OldTable::config();
  }
  std::string policy() const override { return m_policy == "nocache" ? "lru" : m_policy; }
  std::string scheme() const override { return m_scheme; }

private:
  void NotifyConstructionCompleted() override;
  uint32_t maxSize() const { return m_maxSize; }
  void setMaxSize(uint32_t size);
  bool expires() const { return m_kind.expires; }
  void setExpires(bool expires) { m_kind.expires = expires; }

  uint32_t m_maxSize = 0;
  std::string m_scheme;
  std::string m_policy;
  TracedCallback<Ptr<const Entry>> m_didAddEntry;
};

} // namespace cs
} // namespace ndn
} // namespace ns3
