// ns3::ndn::ContentStore, which ndnSIM dropped after 2.7.
#pragma once

#if NDNCACHE_RELEASE == 27
#include "ns3/ndnSIM/model/cs/ndn-content-store.hpp"
#else

#include "ns3/ndnSIM/model/ndn-common.hpp"
#include "ns3/object.h"
#include "ns3/traced-callback.h"

namespace ns3 {
namespace ndn {

class ContentStore;

namespace cs {

/// A stored packet, as iteration and the traces hand it out.
class Entry : public SimpleRefCount<Entry> {
public:
  Entry(Ptr<ContentStore> store, std::shared_ptr<const Data> data);
  ~Entry();

  const Name& GetName() const { return m_packet->getName(); }
  std::shared_ptr<const Data> GetData() const { return m_packet; }
  Ptr<ContentStore> GetContentStore();

private:
  Ptr<ContentStore> m_holder;
  std::shared_ptr<const Data> m_packet;
};

} // namespace cs

/// A node's store, at /NodeList/*/$ns3::ndn::ContentStore. Its trace sources are CacheHits and CacheMisses.
class ContentStore : public Object {
public:
  static TypeId GetTypeId();
  static Ptr<ContentStore> GetContentStore(Ptr<Object> node) { return node->GetObject<ContentStore>(); }

  /// Null on a miss.
  virtual std::shared_ptr<Data> Lookup(std::shared_ptr<const Interest> interest) = 0;
  /// Returns whether the packet is new and was kept.
  virtual bool Add(std::shared_ptr<const Data> data) = 0;
  virtual uint32_t GetSize() const = 0;
  virtual void Print(std::ostream& os) const = 0;

  virtual Ptr<cs::Entry> Begin() = 0;
  virtual Ptr<cs::Entry> Next(Ptr<cs::Entry> from) = 0;
  virtual Ptr<cs::Entry> End() = 0;

protected:
  TracedCallback<std::shared_ptr<const Interest>, std::shared_ptr<const Data>> m_cacheHitsTrace;
  TracedCallback<std::shared_ptr<const Interest>> m_cacheMissesTrace;
};

inline std::ostream& operator<<(std::ostream& os, const ContentStore& store) {
  store.Print(os);
  return os;
}

} // namespace ndn
} // namespace ns3

#endif
