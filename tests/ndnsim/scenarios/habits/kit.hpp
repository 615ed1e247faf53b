// What the habits are made from. Each Data packet that reaches an application prints a line:
// "got NODE NAME PAYLOAD_BYTES NANOSECONDS HOPS".
#pragma once

#include "ns3/core-module.h"
#include "ns3/ndnSIM-module.h"
#include "ns3/ndnSIM/apps/ndn-app.hpp"
#include "ns3/ndnSIM/ndn-cxx/lp/tags.hpp"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"

namespace habits {

using namespace ns3;
namespace ndn = ns3::ndn;
using Attributes = std::map<std::string, std::string>;

inline std::map<std::string, std::function<void()>>& all() {
  static std::map<std::string, std::function<void()>> habits;
  return habits;
}

#define HABIT(name)                                                                                                    \
  static void name();                                                                                                  \
  static const bool name##IsListed = habits::all().emplace(#name, name).second;                                        \
  static void name()

inline Ptr<Node> node(uint32_t id) {
  return NodeList::GetNode(id);
}

inline nfd::Forwarder& forwarder(uint32_t id) {
  return *node(id)->GetObject<ndn::L3Protocol>()->getForwarder();
}

inline void invoke(std::function<void()> work) {
  work();
}

inline void at(double seconds, std::function<void()> work) {
  Simulator::Schedule(Seconds(seconds), &habits::invoke, work);
}

/// Creates the nodes that the links name, and those before them.
inline NetDeviceContainer join(const std::vector<std::pair<uint32_t, uint32_t>>& links) {
  PointToPointHelper link;
  link.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
  link.SetChannelAttribute("Delay", StringValue("2ms"));
  NetDeviceContainer devices;
  for (const auto& ends : links) {
    while (NodeList::GetNNodes() <= std::max(ends.first, ends.second)) {
      CreateObject<Node>();
    }
    devices.Add(link.Install(node(ends.first), node(ends.second)));
  }
  return devices;
}

/// 0 - 1 - 2, with 3 and 4 on 2.
inline NetDeviceContainer branches() {
  return join({{0, 1}, {1, 2}, {2, 3}, {2, 4}});
}

inline void stack(size_t size = 8, bool hasDefaultRoutes = false,
                  const NodeContainer& nodes = NodeContainer::GetGlobal()) {
  ndn::StackHelper helper;
  helper.setCsSize(size);
  helper.SetDefaultRoutes(hasDefaultRoutes);
  helper.Install(nodes);
}

inline void route(const std::multimap<std::string, uint32_t>& origins) {
  ndn::GlobalRoutingHelper routing;
  for (auto each = NodeList::Begin(); each != NodeList::End(); ++each) {
    if ((*each)->GetObject<ndn::L3Protocol>()) {
      routing.Install(*each);
    }
  }
  for (const auto& origin : origins) {
    routing.AddOrigin(origin.first, node(origin.second));
  }
  ndn::GlobalRoutingHelper::CalculateRoutes();
}

inline void strategy(const std::string& prefix, const std::string& name) {
  ndn::StrategyChoiceHelper::InstallAll(prefix, "/localhost/nfd/strategy/" + name);
}

inline void print(std::shared_ptr<const ndn::Data> data, Ptr<ndn::App> app, std::shared_ptr<ndn::Face>) {
  const auto hops = data->getTag<::ndn::lp::HopCountTag>();
  std::cout << "got " << app->GetNode()->GetId() << " " << data->getName() << " " << data->getContent().value_size()
            << " " << Simulator::Now().GetNanoSeconds() << " " << (hops ? hops->get() : 0) << "\n";
}

inline Ptr<Application> install(const std::string& type, uint32_t id, const std::string& prefix,
                                const Attributes& attributes) {
  ndn::AppHelper helper("ns3::ndn::" + type);
  helper.SetPrefix(prefix);
  for (const auto& attribute : attributes) {
    helper.SetAttribute(attribute.first, StringValue(attribute.second));
  }
  const auto app = helper.Install(node(id)).Get(0);
  app->TraceConnectWithoutContext("ReceivedDatas", MakeCallback(&print));
  return app;
}

inline void producer(uint32_t id, const std::string& prefix = "/a", const Attributes& attributes = {}) {
  install("Producer", id, prefix, attributes);
}

/// Asks for the same twelve names, once from each of the `starts`.
inline void consumer(uint32_t id, const std::string& prefix = "/a", std::vector<double> starts = {0.1, 2.1, 4.1, 6.1}) {
  for (const double start : starts) {
    const auto app = install("ConsumerCbr", id, prefix, {{"Frequency", "20"}, {"MaxSeq", "12"}});
    app->SetStartTime(Seconds(start > 0 ? start + 0.07 * id : 0));
  }
}

/// The producer of /a on 0, and its consumers on 3 and 4.
inline void apps() {
  producer(0);
  consumer(3);
  consumer(4);
}

inline void usual() {
  branches();
  stack();
  route({{"/a", 0}});
  apps();
}

inline void runFor(double seconds) {
  Simulator::Stop(Seconds(seconds));
  Simulator::Run();
}

inline void run(double seconds = 12) {
  runFor(seconds);
  Simulator::Destroy();
}

} // namespace habits
