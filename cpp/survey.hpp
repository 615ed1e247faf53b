// Reading the topology, the stores, the applications and the routes from a running simulation.
#pragma once

#include "agent.hpp"

namespace ndncache {

using Agents = std::vector<std::unique_ptr<Agent>>;

/// One direction of a link. All nodes on a shared channel are each other's neighbours.
struct Link {
  uint32_t node;
  uint32_t peer;
  const Face* face;
  uint64_t delay;
  bool isDown;
};
using Links = std::vector<Link>;

/// Finds the links, and tells each agent its neighbours.
Links findLinks(const Agents& agents);

class Surveyor {
public:
  rs::Survey survey(const Agents& agents, const Links& links, bool hasRoutes);

private:
  /// A prefix's number, which stays the same from one survey to the next.
  uint32_t number(const Name& prefix);
  void readApplications(const Agent& agent, rs::Survey& survey);
  void readSchemes(const Agent& agent, rs::Survey& survey);
  void addProducer(const Name& prefix, const Agent& agent);
  rs::Namespace describe(const Name& prefix) const;

  std::vector<Name> m_prefixes;
  std::map<Name, uint32_t> m_numbers;
  std::map<Name, std::set<uint32_t>> m_producers;
  /// Nodes with an application that does not say what it requests.
  std::set<uint32_t> m_unknown;
};

} // namespace ndncache
