#include "network/survey.hpp"

#include "ns3/ndnSIM/apps/ndn-consumer.hpp"
#include "ns3/ndnSIM/apps/ndn-producer.hpp"
#include "ns3/ndnSIM/model/ndn-global-router.hpp"

namespace ndncache {

uint32_t Surveyor::number(const Name& prefix) {
  const auto entry = m_numbers.emplace(prefix, m_prefixes.size());
  if (entry.second) {
    m_prefixes.push_back(prefix);
  }
  return entry.first->second;
}

void Surveyor::addProducer(const Name& prefix, const Router& router) {
  if (!isManagement(prefix)) {
    number(prefix);
    m_producers[prefix].insert(router.index());
  }
}

void Surveyor::readApplications(const Router& router, rs::Survey& survey) {
  const auto& node = router.node();
  for (uint32_t i = 0; i < node->GetNApplications(); ++i) {
    const auto app = node->GetApplication(i);
    const Name prefix = attribute(*app, "Prefix", ns3::ndn::NameValue()).Get();
    if (ns3::DynamicCast<ns3::ndn::Producer>(app)) {
      addProducer(prefix, router);
    } else if (ns3::DynamicCast<ns3::ndn::Consumer>(app)) {
      survey.consumers.push_back({router.index(), number(prefix), false,
                                  attribute(*app, "Frequency", ns3::DoubleValue(0)).Get(),
                                  attribute(*app, "NumberOfContents", ns3::UintegerValue(0)).Get()});
    } else {
      m_unknown.insert(router.index());
    }
  }
  // Producers of the scenario's own making show in the routes.
  for (const auto& entry : router.forwarder().getFib()) {
    for (const auto& hop : entry.getNextHops()) {
      if (hop.getFace().getScope() == ::ndn::nfd::FACE_SCOPE_LOCAL) {
        addProducer(entry.getPrefix(), router);
      }
    }
  }
  if (const auto origin = node->GetObject<ns3::ndn::GlobalRouter>()) {
    for (const auto& prefix : origin->GetLocalPrefixes()) {
      addProducer(*prefix, router);
    }
  }
}

void Surveyor::readSchemes(const Router& router, rs::Survey& survey) {
  const auto add = [&](const Name& prefix, const std::string& scheme) {
    if (!scheme.empty()) {
      survey.rules.push_back({router.index(), number(prefix), scheme});
    }
  };
  add(Name(), router.contents().store().scheme());
  if (const auto helper = router.node()->GetObject<ns3::ndn::CacheScheme>()) {
    add(Name(), helper->scheme);
    for (const auto& rule : helper->prefixes) {
      add(rule.first, rule.second);
    }
  }
}

rs::Namespace Surveyor::describe(const Name& prefix) const {
  rs::Namespace space{prefix.toUri(), {}, {}, {}};
  const Block& wire = prefix.wireEncode();
  std::copy(wire.value_begin(), wire.value_end(), std::back_inserter(space.wire));
  for (size_t length = prefix.size() + 1; length-- > 0 && space.producers.empty();) {
    const auto producers = m_producers.find(prefix.getPrefix(length));
    if (producers != m_producers.end()) {
      std::copy(producers->second.begin(), producers->second.end(), std::back_inserter(space.producers));
    }
  }
  return space;
}

rs::Survey Surveyor::survey(const Routers& routers, const Links& links, bool hasRoutes) {
  rs::Survey survey{};
  survey.has_routes = hasRoutes;
  number(Name());
  for (const auto& router : routers) {
    const std::string name = ns3::Names::FindName(router->node());
    survey.sites.push_back(router->contents().site(name.empty() ? std::to_string(router->node()->GetId()) : name));
    readApplications(*router, survey);
    readSchemes(*router, survey);
  }
  for (const uint32_t node : m_unknown) {
    for (const auto& produced : m_producers) {
      survey.consumers.push_back({node, number(produced.first), true, 0, 0});
    }
  }
  links.describe(survey);
  for (const Name& prefix : m_prefixes) {
    auto space = describe(prefix);
    for (size_t node = 0; hasRoutes && !space.producers.empty() && node < routers.size(); ++node) {
      // NFD keeps next hops in order of cost.
      const auto& hops = routers[node]->forwarder().getFib().findLongestPrefixMatch(prefix).getNextHops();
      for (auto hop = hops.begin(); hop != hops.end() && hop->getCost() == hops.front().getCost(); ++hop) {
        for (const uint32_t peer : links.peers(hop->getFace())) {
          space.next_hops.push_back({routers[node]->index(), peer});
        }
      }
    }
    survey.prefixes.push_back(std::move(space));
  }
  return survey;
}

} // namespace ndncache
