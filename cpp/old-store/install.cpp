#include "old-store/install.hpp"

#include "base/options.hpp"
#include "old-store/forwarder.hpp"
#include "old-store/own.hpp"
#include "old-store/rust.hpp"
#include "old-store/stock.hpp"
#include "release/release.hpp"

namespace ndncache {

#if NDNCACHE_RELEASE == 27

// A scenario that names a stock store gets its counterpart.
void installStack(const ns3::ndn::StackHelper& helper, ns3::Node&, const ns3::ObjectFactory* wanted,
                  const Call& install) {
  ns3::ObjectFactory factory = wanted ? *wanted : helper.m_contentStoreFactory;
  const bool hasScheme = isSchemeNamed() && !isStockNamed();
  if (helper.m_maxCsSize == 0 && (hasScheme || hasDialect())) {
    if (hasScheme && factory.GetTypeId().GetName() == "ns3::ndn::cs::Nocache") {
      factory = ns3::ObjectFactory("ns3::ndn::cs::Rust");
      factory.Set("Policy", ns3::StringValue("nocache"));
    }
    // The attributes that were given stay with the factory.
    factory.SetTypeId(counterpart(factory.GetTypeId()));
  }
  const Scoped<ns3::ObjectFactory> replaced(const_cast<ns3::ObjectFactory&>(helper.m_contentStoreFactory), factory);
  install();
}

#else

void installStack(const ns3::ndn::StackHelper&, ns3::Node& node, const ns3::ObjectFactory* wanted,
                  const Call& install) {
  install();
  if (wanted) {
    node.AggregateObject(wanted->Create<ContentStore>());
    useStore(*node.GetObject<L3Protocol>()->getForwarder(), node.GetObject<ContentStore>());
  }
}

#endif

std::shared_ptr<Store> release::oldStore(const ns3::Node& node) {
  Ptr<ContentStore> store = node.GetObject<ContentStore>();
  if (store && !dynamic_cast<Store*>(ns3::PeekPointer(store))) {
    store = ns3::CreateObject<OwnOldStore>(store);
    useStore(*node.GetObject<L3Protocol>()->getForwarder(), store);
  }
  return store ? std::shared_ptr<Store>(dynamic_cast<Store*>(ns3::PeekPointer(store)), [store](Store*) {}) : nullptr;
}

bool release::hasOurStore(const ns3::Node& node) {
  return ns3::PeekPointer(node.GetObject<ns3::ndn::cs::Rust>()) != nullptr;
}

} // namespace ndncache
