// Reading the topology, the stores, the applications and the routes from a running simulation.
#pragma once

#include "network/links.hpp"

namespace ndncache {

class Surveyor {
public:
  rs::Survey survey(const Routers& routers, const Links& links, bool hasRoutes);

private:
  /// A prefix's number, which stays the same from one survey to the next.
  uint32_t number(const Name& prefix);
  void readApplications(const Router& router, rs::Survey& survey);
  void readSchemes(const Router& router, rs::Survey& survey);
  void addProducer(const Name& prefix, const Router& router);
  rs::Namespace describe(const Name& prefix) const;

  std::vector<Name> m_prefixes;
  std::map<Name, uint32_t> m_numbers;
  std::map<Name, std::set<uint32_t>> m_producers;
  /// Nodes with an application that does not say what it requests.
  std::set<uint32_t> m_unknown;
};

} // namespace ndncache
