// The stores of ndnSIM 1.0 to 2.7, on the releases that have dropped them.
#if NDNCACHE_RELEASE > 27

#include <boost/algorithm/string/case_conv.hpp>

#include "dialect/dialect.hpp"
#include "old-store/table.hpp"

namespace ns3 {
namespace ndn {

NS_OBJECT_ENSURE_REGISTERED(ContentStore);

TypeId ContentStore::GetTypeId() {
  static const TypeId id = TypeId("ns3::ndn::ContentStore")
                               .SetGroupName("Ndn")
                               .SetParent<Object>()
                               .AddTraceSource("CacheHits", "The store answered an Interest",
                                               MakeTraceSourceAccessor(&ContentStore::m_cacheHitsTrace), "")
                               .AddTraceSource("CacheMisses", "The store did not answer an Interest",
                                               MakeTraceSourceAccessor(&ContentStore::m_cacheMissesTrace), "");
  return id;
}

cs::Entry::Entry(Ptr<ContentStore> store, std::shared_ptr<const Data> data)
    : m_holder(store), m_packet(std::move(data)) {}

cs::Entry::~Entry() = default;

Ptr<ContentStore> cs::Entry::GetContentStore() {
  return m_holder;
}

} // namespace ndn
} // namespace ns3

namespace ndncache {
namespace dialect {
namespace {

const std::string STORES = "ns3::ndn::cs::";
const std::vector<std::string> RULES{"Lru", "Fifo", "Lfu", "Random"};

/// Any of the stock stores. The name of its type says which.
class StockStore final : public WithOldTable<ContentStore> {
public:
  static bool addTypes() {
    addType("Nocache");
    for (const std::string& rule : RULES) {
      addCaching(rule);
      addCaching(rule + "::AggregateStats");
      addCaching("Freshness::" + rule);
      addCaching("Stats::" + rule)
          .AddTraceSource("WillRemoveEntry", "An entry is about to leave, after so long",
                          ns3::MakeTraceSourceAccessor(&StockStore::m_willRemove), "");
      addCaching("Probability::" + rule)
          .AddAttribute("CacheProbability", "The chance that a packet is kept", ns3::DoubleValue(1),
                        ns3::MakeDoubleAccessor(&StockStore::m_probability), ns3::MakeDoubleChecker<double>());
    }
    return true;
  }

  bool Add(DataPtr data) override { return m_isCaching && add(data); }
  rs::CsConfig config() const override { return m_isCaching ? OldTable::config() : rs::CsConfig{0, true}; }

private:
  static ns3::TypeId addType(const std::string& name) {
    return ns3::TypeId((STORES + name).c_str()).SetParent<ContentStore>().AddConstructor<StockStore>();
  }

  static ns3::TypeId addCaching(const std::string& name) {
    return addType(name)
        .AddAttribute("MaxSize", "The most entries; 0 for no limit", ns3::UintegerValue(100),
                      ns3::MakeUintegerAccessor(&StockStore::m_maxSize), ns3::MakeUintegerChecker<uint32_t>())
        .AddTraceSource("DidAddEntry", "An entry was stored", ns3::MakeTraceSourceAccessor(&StockStore::m_didAdd), "");
  }

  void NotifyConstructionCompleted() override {
    const std::string type = GetInstanceTypeId().GetName();
    const auto has = [&](const std::string& word) { return type.find("::" + word) != type.npos; };
    const auto rule = std::find_if(RULES.begin(), RULES.end(), has);
    m_isCaching = rule != RULES.end();
    m_kind.rule = m_isCaching ? boost::to_lower_copy(*rule) : "lru";
    m_kind.maxSize = [this] { return m_maxSize; };
    m_kind.expires = has("Freshness");
    m_kind.didAdd = &m_didAdd;
    m_kind.willRemove = &m_willRemove;
    // In the order in which 2.7 took its random streams.
    if (has("Probability")) {
      m_kind.admission = ns3::CreateObject<ns3::UniformRandomVariable>();
      m_kind.probability = [this] { return m_probability; };
    }
    if (has("Random")) {
      m_kind.order = ns3::CreateObjectWithAttributes<ns3::UniformRandomVariable>("Max", ns3::DoubleValue(UINT32_MAX));
    }
    open(*this);
  }

  bool m_isCaching = false;
  uint32_t m_maxSize = 0;
  double m_probability = 1;
  ns3::TracedCallback<Ptr<const OldEntry>> m_didAdd;
  ns3::TracedCallback<Ptr<const OldEntry>, ns3::Time> m_willRemove;
};

const bool g_hasStockStores = StockStore::addTypes();

} // namespace
} // namespace dialect
} // namespace ndncache

#endif
