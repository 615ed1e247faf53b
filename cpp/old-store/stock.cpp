#if NDNCACHE_RELEASE == 27

#include "old-store/stock.hpp"

#if NDNCACHE_OLD_STORES_ARE_PATCHED

ns3::TypeId ndncache::counterpart(ns3::TypeId type) {
  return type;
}

#else

#include <boost/algorithm/string/case_conv.hpp>

#include "ns3/ndnSIM/model/cs/content-store-with-freshness.hpp"
#include "ns3/ndnSIM/model/cs/content-store-with-probability.hpp"
#include "ns3/ndnSIM/model/cs/content-store-with-stats.hpp"
#include "ns3/ndnSIM/utils/trie/fifo-policy.hpp"
#include "ns3/ndnSIM/utils/trie/lfu-policy.hpp"
#include "ns3/ndnSIM/utils/trie/lru-policy.hpp"
#include "ns3/ndnSIM/utils/trie/random-policy.hpp"

namespace ndncache {
namespace {

namespace cs = ns3::ndn::cs;
namespace trie = ns3::ndn::ndnSIM;

template <typename Order>
auto streamOf(Order* order) -> decltype(order->u_rand) {
  return order->u_rand;
}

Ptr<ns3::UniformRandomVariable> streamOf(const void*) {
  return nullptr;
}

// What each family of stores adds. A store with several policies has its replacement policy beside the family's.

template <typename Rule>
void describeFamily(cs::ContentStoreImpl<Rule>& store, OldTable::Kind& kind) {
  kind.order = streamOf(&store.GetPolicy());
}

template <typename Rule>
void describeFamily(cs::ContentStoreWithFreshness<Rule>& store, OldTable::Kind& kind) {
  kind.order = streamOf(&store.GetPolicy().template get<0>());
  kind.expires = true;
}

template <typename Rule>
void describeFamily(cs::ContentStoreWithStats<Rule>& store, OldTable::Kind& kind) {
  kind.order = streamOf(&store.GetPolicy().template get<0>());
  kind.willRemove = &store.m_willRemoveEntry;
}

template <typename Rule>
void describeFamily(cs::ContentStoreWithProbability<Rule>& store, OldTable::Kind& kind) {
  kind.order = streamOf(&store.GetPolicy().template get<1>());
  kind.admission = store.GetPolicy().template get<0>().ns3_rand_;
  kind.probability = [&store] { return store.GetCacheProbability(); };
}

template <template <typename> class Family, typename Rule>
class Counterpart final : public WithOldTable<Family<Rule>> {
public:
  static ns3::TypeId GetTypeId() {
    static const ns3::TypeId stock = Family<Rule>::GetTypeId();
    static const ns3::TypeId id =
        ns3::TypeId((stock.GetName() + "::Rust").c_str()).SetParent(stock).template AddConstructor<Counterpart>();
    return id;
  }

  Counterpart() {
    Family<Rule>& stock = *this;
    OldTable::Kind& kind = this->m_kind;
    kind.rule = boost::to_lower_copy(Rule::GetName());
    kind.maxSize = [&stock] { return stock.GetMaxSize(); };
    kind.didAdd = &stock.m_didAddEntry;
    describeFamily(stock, kind);
    this->open(stock);
  }
};

template <template <typename> class Family>
std::vector<ns3::TypeId> counterparts() {
  return {Counterpart<Family, trie::lru_policy_traits>::GetTypeId(),
          Counterpart<Family, trie::fifo_policy_traits>::GetTypeId(),
          Counterpart<Family, trie::lfu_policy_traits>::GetTypeId(),
          Counterpart<Family, trie::random_policy_traits>::GetTypeId()};
}

} // namespace

ns3::TypeId counterpart(ns3::TypeId type) {
  for (const auto& family :
       {counterparts<cs::ContentStoreImpl>(), counterparts<cs::ContentStoreWithFreshness>(),
        counterparts<cs::ContentStoreWithStats>(), counterparts<cs::ContentStoreWithProbability>()}) {
    for (const ns3::TypeId& ours : family) {
      if (ours.GetParent() == type) {
        return ours;
      }
    }
  }
  return type;
}

} // namespace ndncache

#endif
#endif
