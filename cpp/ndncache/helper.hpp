// For scenarios that choose their caching themselves: a scheme per node or per prefix, and trace sources.
#pragma once

#include <map>
#include <string>

#include "ns3/ndnSIM/model/ndn-common.hpp"
#include "ns3/node-container.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"

namespace ns3 {
namespace ndn {

/// One node's caching, at /NodeList/*/$ns3::ndn::CacheScheme.
///
/// Attributes, read when a run starts: Scheme and Policy. Trace sources, each with the name: Hit, Miss, Insert, Evict.
class CacheScheme : public Object {
public:
  static TypeId GetTypeId();

  typedef void (*NameCallback)(const Name&);

  /// Empty leaves the choice to CacheScheme and CachePolicy.
  std::string scheme;
  std::string policy;
  /// Schemes for the names under a prefix. The longest prefix holds.
  std::map<Name, std::string> prefixes;

  TracedCallback<const Name&> hit;
  TracedCallback<const Name&> miss;
  TracedCallback<const Name&> insert;
  TracedCallback<const Name&> evict;
};

/// Chooses caching schemes, as StrategyChoiceHelper chooses strategies.
class CacheSchemeHelper {
public:
  /// Has the nodes cache the names under `prefix` by `scheme`, such as "prirm:window=5".
  static void Install(const NodeContainer& nodes, const Name& prefix, const std::string& scheme);
  static void InstallAll(const Name& prefix, const std::string& scheme);

  /// Has the nodes replace by `policy`, such as "sieve".
  static void SetPolicy(const NodeContainer& nodes, const std::string& policy);
};

} // namespace ndn
} // namespace ns3
