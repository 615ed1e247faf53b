#include "ndncache/helper.hpp"

#include "ns3/string.h"

namespace ns3 {
namespace ndn {

NS_OBJECT_ENSURE_REGISTERED(CacheScheme);

TypeId CacheScheme::GetTypeId() {
  const char* const callback = "ns3::ndn::CacheScheme::NameCallback";
  static TypeId id =
      TypeId("ns3::ndn::CacheScheme")
          .SetGroupName("Ndn")
          .SetParent<Object>()
          .AddConstructor<CacheScheme>()
          .AddAttribute("Scheme", "The caching scheme", StringValue(""), MakeStringAccessor(&CacheScheme::scheme),
                        MakeStringChecker())
          .AddAttribute("Policy", "The replacement policy", StringValue(""), MakeStringAccessor(&CacheScheme::policy),
                        MakeStringChecker())
          .AddTraceSource("Hit", "The store answered an Interest", MakeTraceSourceAccessor(&CacheScheme::hit), callback)
          .AddTraceSource("Miss", "The store did not answer an Interest", MakeTraceSourceAccessor(&CacheScheme::miss),
                          callback)
          .AddTraceSource("Insert", "Data was stored", MakeTraceSourceAccessor(&CacheScheme::insert), callback)
          .AddTraceSource("Evict", "Stored Data was dropped or moved", MakeTraceSourceAccessor(&CacheScheme::evict),
                          callback);
  return id;
}

static CacheScheme& cachingOf(const Ptr<Node>& node) {
  if (!node->GetObject<CacheScheme>()) {
    node->AggregateObject(CreateObject<CacheScheme>());
  }
  return *node->GetObject<CacheScheme>();
}

void CacheSchemeHelper::Install(const NodeContainer& nodes, const Name& prefix, const std::string& scheme) {
  for (auto node = nodes.Begin(); node != nodes.End(); ++node) {
    CacheScheme& caching = cachingOf(*node);
    (prefix.empty() ? caching.scheme : caching.prefixes[prefix]) = scheme;
  }
}

void CacheSchemeHelper::InstallAll(const Name& prefix, const std::string& scheme) {
  Install(NodeContainer::GetGlobal(), prefix, scheme);
}

void CacheSchemeHelper::SetPolicy(const NodeContainer& nodes, const std::string& policy) {
  for (auto node = nodes.Begin(); node != nodes.End(); ++node) {
    cachingOf(*node).policy = policy;
  }
}

} // namespace ndn
} // namespace ns3
