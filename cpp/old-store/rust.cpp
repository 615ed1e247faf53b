#include "old-store/rust.hpp"

namespace ns3 {
namespace ndn {
namespace cs {

NS_OBJECT_ENSURE_REGISTERED(Rust);

TypeId Rust::GetTypeId() {
  static TypeId id =
      TypeId("ns3::ndn::cs::Rust")
          .SetGroupName("Ndn")
          .SetParent<ContentStore>()
          .AddConstructor<Rust>()
          .AddAttribute("MaxSize", "The most entries; 0 for no limit", UintegerValue(100),
                        MakeUintegerAccessor(&Rust::maxSize, &Rust::setMaxSize), MakeUintegerChecker<uint32_t>())
          .AddAttribute("Scheme", "The caching scheme; by default CacheScheme, or else lce", StringValue(""),
                        MakeStringAccessor(&Rust::m_scheme), MakeStringChecker())
          .AddAttribute("Policy", "The replacement policy, or nocache", StringValue("lru"),
                        MakeStringAccessor(&Rust::m_policy), MakeStringChecker())
          .AddAttribute("Freshness", "Whether an entry is dropped when its freshness period ends", BooleanValue(false),
                        MakeBooleanAccessor(&Rust::expires, &Rust::setExpires), MakeBooleanChecker())
          .AddTraceSource("DidAddEntry", "An entry was stored", MakeTraceSourceAccessor(&Rust::m_didAddEntry),
                          "ns3::ndn::cs::ContentStoreImpl::CsEntryCallback");
  return id;
}

void Rust::NotifyConstructionCompleted() {
  m_kind.maxSize = [this] { return m_maxSize; };
  m_kind.didAdd = &m_didAddEntry;
  open(*this);
}

void Rust::setMaxSize(uint32_t size) {
  m_maxSize = size;
  if (m_listener) {
    followLimit();
  }
}

} // namespace cs
} // namespace ndn
} // namespace ns3
