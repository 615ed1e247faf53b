// Routes and strategies.
#pragma once

#include "ns3/ndnSIM/NFD/daemon/fw/multicast-strategy.hpp"

#include "kit.hpp"

namespace habits {

HABIT(manualRoutes) {
  branches();
  stack();
  for (const auto& hop : std::map<uint32_t, uint32_t>{{1, 0}, {2, 1}, {3, 2}, {4, 2}}) {
    ndn::FibHelper::AddRoute(node(hop.first), "/a", node(hop.second), 1);
  }
  apps();
  run();
}

HABIT(defaultRoutesAndMulticast) {
  branches();
  join({{1, 3}});
  stack(8, true);
  strategy("/", "multicast");
  apps();
  run();
}

HABIT(strategyPerPrefix) {
  branches();
  stack();
  route({{"/a", 0}, {"/b", 0}});
  strategy("/b", "multicast");
  apps();
  producer(0, "/b");
  consumer(4, "/b");
  run();
}

HABIT(asf) {
  usual();
  strategy("/a", "asf");
  run();
}

HABIT(accessStrategy) {
  usual();
  strategy("/a", "access");
  run();
}

class OwnStrategy : public nfd::fw::MulticastStrategy {
public:
  OwnStrategy(nfd::Forwarder& forwarder, const ndn::Name&) : MulticastStrategy(forwarder) {
    setInstanceName(getStrategyName());
  }

  static const ndn::Name& getStrategyName() {
    static const auto name = ndn::Name("/localhost/nfd/strategy/own").appendVersion(1);
    return name;
  }

  /// NFD gives a strategy the measurements of only those names that it is in charge of.
  bool isInChargeOf(const ndn::Name& name) { return getMeasurements().get(name) != nullptr; }
};

HABIT(ownStrategy) {
  usual();
  ndn::StrategyChoiceHelper::InstallAll<OwnStrategy>("/a");
  at(3, [] {
    auto& own = dynamic_cast<OwnStrategy&>(forwarder(2).getStrategyChoice().findEffectiveStrategy("/a"));
    NS_ABORT_UNLESS(own.isInChargeOf("/a"));
  });
  run();
}

HABIT(strategyChosenMidRun) {
  usual();
  at(2.4, [] { forwarder(2).getStrategyChoice().insert("/a", "/localhost/nfd/strategy/multicast"); });
  run();
}

/// Node 2 has no route, so it answers with Nacks, until the route comes.
HABIT(nacksUntilThereIsARoute) {
  branches();
  stack();
  route({{"/a", 0}});
  ndn::FibHelper::RemoveRoute(node(2), "/a", node(1));
  at(1.5, [] { ndn::FibHelper::AddRoute(node(2), "/a", node(1), 1); });
  apps();
  run(60);
}

HABIT(disconnected) {
  branches();
  join({{5, 6}, {6, 7}});
  stack();
  route({{"/a", 0}, {"/b", 5}});
  apps();
  producer(5, "/b");
  consumer(7, "/b");
  run();
}

HABIT(nodesWithoutAStack) {
  branches();
  const auto routers = NodeContainer::GetGlobal();
  join({{2, 5}, {6, 7}});
  stack(8, true, routers);
  ndn::StrategyChoiceHelper::Install(routers, "/", "/localhost/nfd/strategy/multicast");
  apps();
  run();
}

} // namespace habits
