// Which store a node of ndnSIM 2.7 gets.
#if NDNCACHE_RELEASE == 27

#include "ns3/ndnSIM/helper/ndn-stack-helper.hpp"

#include "base/interpose.hpp"
#include "base/options.hpp"
#include "old-store/own.hpp"
#include "old-store/rust.hpp"
#include "old-store/stock.hpp"
#include "release/release.hpp"

// Interposed, so that a scenario that names a stock store gets its counterpart. See base/interpose.hpp.
void ns3::ndn::StackHelper::doInstall(Ptr<Node> node) const {
  static const auto stock = ndncache::original(&StackHelper::doInstall);
  ObjectFactory factory = m_contentStoreFactory;
  if (m_maxCsSize == 0 && ndncache::isSchemeNamed() && !ndncache::isStockNamed()) {
    if (factory.GetTypeId().GetName() == "ns3::ndn::cs::Nocache") {
      factory = ObjectFactory("ns3::ndn::cs::Rust");
      factory.Set("Policy", StringValue("nocache"));
    }
    // The attributes that were given stay with the factory.
    factory.SetTypeId(ndncache::counterpart(factory.GetTypeId()));
  }
  const ndncache::Scoped<ObjectFactory> replaced(const_cast<ObjectFactory&>(m_contentStoreFactory), factory);
  (this->*stock)(node);
}

std::shared_ptr<ndncache::Store> ndncache::release::oldStore(const ns3::Node& node) {
  Ptr<ContentStore> store = node.GetObject<ContentStore>();
  if (store && !dynamic_cast<Store*>(ns3::PeekPointer(store))) {
    store = ns3::CreateObject<OwnOldStore>(store);
    node.GetObject<L3Protocol>()->getForwarder()->setCsFromNdnSim(store);
  }
  return store ? std::shared_ptr<Store>(dynamic_cast<Store*>(ns3::PeekPointer(store)), [store](Store*) {}) : nullptr;
}

bool ndncache::release::hasOurStore(const ns3::Node& node) {
  return ns3::PeekPointer(node.GetObject<ns3::ndn::cs::Rust>()) != nullptr;
}

#endif
