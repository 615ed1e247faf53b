#include "survey.hpp"

#include "ns3/ndnSIM/apps/ndn-consumer.hpp"
#include "ns3/ndnSIM/apps/ndn-producer.hpp"
#include "ns3/ndnSIM/model/ndn-global-router.hpp"

namespace ndncache {
namespace {

/// Whether LinkControlHelper has failed the link.
bool isDown(const ns3::NetDevice& device) {
  ns3::PointerValue attribute;
  const auto model =
      device.GetAttributeFailSafe("ReceiveErrorModel", attribute) ? attribute.Get<ns3::RateErrorModel>() : nullptr;
  return model && model->IsEnabled() && model->GetRate() >= 1.0;
}

template <typename Value>
Value attribute(const ns3::Object& object, const char* name, Value fallback) {
  ns3::TypeId::AttributeInformation information;
  // A scenario's own application may have an attribute of this name with another type, which leaves the fallback.
  if (object.GetInstanceTypeId().LookupAttributeByName(name, &information) && information.accessor->HasGetter()) {
    information.accessor->Get(&object, fallback);
  }
  return fallback;
}

rs::Site site(const Agent& agent) {
  const std::string name = ns3::Names::FindName(agent.node());
  const auto helper = agent.node()->GetObject<ns3::ndn::CacheScheme>();
  const bool hasOwnPolicy = helper && !helper->policy.empty();
  return {rust::String::lossy(name.empty() ? std::to_string(agent.node()->GetId()) : name), agent.shelf().capacity(),
          hasOwnPolicy ? helper->policy : agent.shelf().policy(), hasOwnPolicy};
}

} // namespace

Links findLinks(const Agents& agents) {
  struct End {
    Agent* agent;
    const Face* face;
  };
  std::map<uint32_t, std::vector<End>> channels;
  for (const auto& agent : agents) {
    for (const Face& face : agent->faces()) {
      const auto device = deviceOf(face);
      if (device && device->GetChannel()) {
        channels[device->GetChannel()->GetId()].push_back({agent.get(), &face});
      }
    }
  }
  Links links;
  for (const auto& channel : channels) {
    for (const End& end : channel.second) {
      const auto device = deviceOf(*end.face);
      const uint64_t delay =
          attribute(*device->GetChannel(), "Delay", ns3::TimeValue(ns3::Seconds(0))).Get().GetNanoSeconds();
      for (const End& other : channel.second) {
        if (other.agent != end.agent) {
          end.agent->addNeighbour(other.agent->index(), *end.face);
          links.push_back({end.agent->index(), other.agent->index(), end.face, delay, isDown(*device)});
        }
      }
    }
  }
  return links;
}

uint32_t Surveyor::number(const Name& prefix) {
  const auto entry = m_numbers.emplace(prefix, m_prefixes.size());
  if (entry.second) {
    m_prefixes.push_back(prefix);
  }
  return entry.first->second;
}

void Surveyor::addProducer(const Name& prefix, const Agent& agent) {
  if (!isManagement(prefix)) {
    number(prefix);
    m_producers[prefix].insert(agent.index());
  }
}

void Surveyor::readApplications(const Agent& agent, rs::Survey& survey) {
  const auto& node = agent.node();
  for (uint32_t i = 0; i < node->GetNApplications(); ++i) {
    const auto app = node->GetApplication(i);
    const Name prefix = attribute(*app, "Prefix", ns3::ndn::NameValue()).Get();
    if (ns3::DynamicCast<ns3::ndn::Producer>(app)) {
      addProducer(prefix, agent);
    } else if (ns3::DynamicCast<ns3::ndn::Consumer>(app)) {
      survey.consumers.push_back({agent.index(), number(prefix), false,
                                  attribute(*app, "Frequency", ns3::DoubleValue(0)).Get(),
                                  attribute(*app, "NumberOfContents", ns3::UintegerValue(0)).Get()});
    } else {
      m_unknown.insert(agent.index());
    }
  }
  // Producers of the scenario's own making show in the routes.
  for (const auto& entry : agent.forwarder().getFib()) {
    for (const auto& hop : entry.getNextHops()) {
      if (hop.getFace().getScope() == ::ndn::nfd::FACE_SCOPE_LOCAL) {
        addProducer(entry.getPrefix(), agent);
      }
    }
  }
  if (const auto router = node->GetObject<ns3::ndn::GlobalRouter>()) {
    for (const auto& prefix : router->GetLocalPrefixes()) {
      addProducer(*prefix, agent);
    }
  }
}

void Surveyor::readSchemes(const Agent& agent, rs::Survey& survey) {
  const auto add = [&](const Name& prefix, const std::string& scheme) {
    if (!scheme.empty()) {
      survey.rules.push_back({agent.index(), number(prefix), scheme});
    }
  };
  add(Name(), agent.shelf().scheme());
  if (const auto helper = agent.node()->GetObject<ns3::ndn::CacheScheme>()) {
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

rs::Survey Surveyor::survey(const Agents& agents, const Links& links, bool hasRoutes) {
  rs::Survey survey{};
  survey.has_routes = hasRoutes;
  number(Name());
  for (const auto& agent : agents) {
    survey.sites.push_back(site(*agent));
    readApplications(*agent, survey);
    readSchemes(*agent, survey);
  }
  for (const uint32_t node : m_unknown) {
    for (const auto& produced : m_producers) {
      survey.consumers.push_back({node, number(produced.first), true, 0, 0});
    }
  }
  std::multimap<const Face*, uint32_t> peers;
  for (const Link& link : links) {
    peers.emplace(link.face, link.peer);
    if (link.node < link.peer) {
      survey.wires.push_back({link.node, link.peer, link.delay, 0, 0});
    }
  }
  for (const Name& prefix : m_prefixes) {
    auto space = describe(prefix);
    for (size_t node = 0; hasRoutes && !space.producers.empty() && node < agents.size(); ++node) {
      // NFD keeps next hops in order of cost.
      const auto& hops = agents[node]->forwarder().getFib().findLongestPrefixMatch(prefix).getNextHops();
      for (auto hop = hops.begin(); hop != hops.end() && hop->getCost() == hops.front().getCost(); ++hop) {
        const auto range = peers.equal_range(&hop->getFace());
        for (auto peer = range.first; peer != range.second; ++peer) {
          space.next_hops.push_back({agents[node]->index(), peer->second});
        }
      }
    }
    survey.prefixes.push_back(std::move(space));
  }
  return survey;
}

} // namespace ndncache
