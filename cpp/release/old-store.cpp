// ns3::ndn::cs::Rust: the ns3::ndn::ContentStore of 2.7, with Rust deciding.
#if NDNCACHE_RELEASE == 27

#include "ns3/ndnSIM/helper/ndn-stack-helper.hpp"
#include "ns3/ndnSIM/model/cs/ndn-content-store.hpp"

#include "agent.hpp"
#include "interpose.hpp"
#include "options.hpp"
#include "shelf.hpp"

namespace ns3 {
namespace ndn {
namespace cs {

/// Matches as the stock stores do: by prefix, and without regard to MustBeFresh.
class Rust final : public ContentStore, public ndncache::Shelf {
public:
  static TypeId GetTypeId() {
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
            .AddAttribute("Freshness", "Whether an entry is dropped when its freshness period ends",
                          BooleanValue(false), MakeBooleanAccessor(&Rust::m_expires), MakeBooleanChecker())
            .AddTraceSource("DidAddEntry", "An entry was stored", MakeTraceSourceAccessor(&Rust::m_didAddEntry),
                            "ns3::ndn::cs::ContentStoreImpl::CsEntryCallback");
    return id;
  }

  shared_ptr<Data> Lookup(shared_ptr<const Interest> interest) override {
    const Name& name = interest->getName();
    if (ndncache::isManagement(name)) {
      return nullptr;
    }
    for (auto it = m_byName.lower_bound(name); m_agent && it != m_byName.end() && name.isPrefixOf(it->first); ++it) {
      if (it->first.size() == name.size() || !excludes(*interest, it->first[name.size()])) {
        m_cacheHitsTrace(interest, it->second.entry->GetData());
        return make_shared<Data>(*it->second.entry->GetData());
      }
    }
    m_cacheMissesTrace(interest);
    return nullptr;
  }

  /// Management replies are made anew for each command, so they are passed on and not kept.
  bool Add(shared_ptr<const Data> data) override {
    if (ndncache::isManagement(data->getName()) || m_byName.count(data->getName()) > 0) {
      return false;
    }
    if (!m_agent) {
      m_early.push_back(data);
      return true;
    }
    const auto packet = m_agent->describe(*data);
    const auto it = m_byName.emplace(data->getName(), Held{Create<Entry>(nullptr, data), packet.id, {}}).first;
    m_byId[packet.id] = it;
    const auto period = data->getFreshnessPeriod().count();
    if (m_expires && period > 0) {
      it->second.expiry = Simulator::Schedule(MilliSeconds(period), &Rust::expire, this, packet.id);
    }
    m_agent->offered(packet, data);
    return true;
  }

  void Print(std::ostream& os) const override {
    for (const auto& held : m_byName) {
      os << held.first << std::endl;
    }
  }

  uint32_t GetSize() const override { return m_byName.size(); }
  Ptr<Entry> Begin() override { return entryAt(m_byName.begin()); }
  Ptr<Entry> End() override { return nullptr; }
  Ptr<Entry> Next(Ptr<Entry> from) override { return from ? entryAt(m_byName.upper_bound(from->GetName())) : End(); }

  uint64_t capacity() const override { return m_policy == "nocache" ? 0 : m_maxSize > 0 ? m_maxSize : UINT32_MAX; }
  std::string policy() const override { return m_policy == "nocache" ? "lru" : m_policy; }
  std::string scheme() const override { return m_scheme; }

  void open(ndncache::Agent& agent) override {
    m_agent = &agent;
    for (const auto& data : std::exchange(m_early, {})) {
      Add(data);
      agent.settle();
    }
  }

  ndncache::DataPtr find(uint64_t id) const override {
    const auto it = m_byId.find(id);
    return it == m_byId.end() ? nullptr : it->second->second.entry->GetData();
  }

  void put(const ndncache::DataPtr& data) override { Add(data); }

  void stored(uint64_t id) override {
    if (m_byId.count(id) > 0) {
      m_didAddEntry(entryAt(m_byId[id]));
    }
  }

  void erase(uint64_t id) override {
    const auto it = m_byId.find(id);
    if (it != m_byId.end()) {
      Simulator::Remove(it->second->second.expiry);
      m_byName.erase(it->second);
      m_byId.erase(it);
    }
  }

private:
  struct Held {
    Ptr<Entry> entry;
    uint64_t id;
    EventId expiry;
  };
  using Table = std::map<Name, Held>;

  /// Entries that are handed out point to the store. Those that it keeps do not, or it would never be freed.
  Ptr<Entry> entryAt(Table::const_iterator it) {
    return it == m_byName.end() ? End() : Create<Entry>(this, it->second.entry->GetData());
  }

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
  static bool excludes(const Interest& interest, const name::Component& next) {
    return interest.getExclude().isExcluded(next);
  }
#pragma GCC diagnostic pop

  void expire(uint64_t id) {
    m_agent->erased(id);
  }

  uint32_t maxSize() const {
    return m_maxSize;
  }

  void setMaxSize(uint32_t size) {
    m_maxSize = size;
    if (m_agent) {
      m_agent->resized(capacity());
    }
  }

  void DoDispose() override {
    m_agent = nullptr;
    ContentStore::DoDispose();
  }

  uint32_t m_maxSize = 0;
  std::string m_scheme;
  std::string m_policy;
  bool m_expires = false;
  TracedCallback<Ptr<const Entry>> m_didAddEntry;
  ndncache::Agent* m_agent = nullptr;
  Table m_byName;
  std::unordered_map<uint64_t, Table::iterator> m_byId;
  /// Added before the run.
  std::vector<shared_ptr<const Data>> m_early;
};

NS_OBJECT_ENSURE_REGISTERED(Rust);

/// A factory of our store with the size, replacement policy and freshness rule of a stock one.
static ObjectFactory counterpart(const ObjectFactory& stock) {
  const std::string type = stock.GetTypeId().GetName();
  if (type.find("ns3::ndn::cs::") != 0) {
    return stock;
  }
  std::string policy = type.substr(type.rfind(':') + 1);
  std::transform(policy.begin(), policy.end(), policy.begin(), [](unsigned char c) { return std::tolower(c); });
  UintegerValue size(0);
  stock.Create()->GetAttributeFailSafe("MaxSize", size);
  ObjectFactory ours("ns3::ndn::cs::Rust");
  ours.Set("MaxSize", size);
  ours.Set("Policy", StringValue(policy));
  ours.Set("Freshness", BooleanValue(type.find("Freshness") != std::string::npos));
  return ours;
}

} // namespace cs

// Interposed, so that a scenario that names a stock store gets ours. See interpose.hpp.
void StackHelper::doInstall(Ptr<Node> node) const {
  static const auto stock = ndncache::original(&StackHelper::doInstall);
  auto& factory = const_cast<ObjectFactory&>(m_contentStoreFactory);
  const ObjectFactory chosen = factory;
  if (ndncache::isSchemeNamed() && chosen.GetTypeId() != cs::Rust::GetTypeId()) {
    factory = cs::counterpart(chosen);
  }
  (this->*stock)(node);
  factory = chosen;
}

} // namespace ndn
} // namespace ns3

ndncache::Shelf* ndncache::release::oldStore(const ns3::Node& node) {
  const auto store = node.GetObject<ns3::ndn::ContentStore>();
  if (store && !node.GetObject<ns3::ndn::cs::Rust>()) {
    throw std::runtime_error("node " + std::to_string(node.GetId()) + " has the store " +
                             store->GetInstanceTypeId().GetName() +
                             ", which makes its own decisions; use ns3::ndn::cs::Rust");
  }
  return ns3::PeekPointer(node.GetObject<ns3::ndn::cs::Rust>());
}

bool ndncache::release::hasOurStore(const ns3::Node& node) {
  return ns3::PeekPointer(node.GetObject<ns3::ndn::cs::Rust>()) != nullptr;
}

#endif
