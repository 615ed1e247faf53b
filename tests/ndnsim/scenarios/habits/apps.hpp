// Applications, and the names that they use.
#pragma once

#include "ns3/ndnSIM/helper/ndn-fib-helper.hpp"

#include "kit.hpp"

namespace habits {

/// An application of the scenario's own, which says nothing of itself through attributes.
class Own : public ndn::App {
public:
  static Ptr<Own> on(uint32_t id, const std::string& served = "") {
    const auto app = CreateObject<Own>();
    app->m_served = served;
    app->TraceConnectWithoutContext("ReceivedDatas", MakeCallback(&print));
    node(id)->AddApplication(app);
    return app;
  }

  void ask(double seconds, const std::string& name, bool canBePrefix, bool mustBeFresh) {
    at(seconds, [=] {
      static uint32_t nonce = 0;
      const auto interest = std::make_shared<ndn::Interest>(ndn::Name(name));
      interest->setCanBePrefix(canBePrefix).setMustBeFresh(mustBeFresh).setNonce(++nonce);
      Simulator::ScheduleWithContext(GetNode()->GetId(), Time(), &habits::invoke,
                                     [=] { m_appLink->onReceiveInterest(*interest); });
    });
  }

private:
  void StartApplication() override {
    App::StartApplication();
    if (!m_served.empty()) {
      ndn::FibHelper::AddRoute(GetNode(), m_served, m_face, 0);
    }
  }

  /// Answers with a longer name where it may.
  void OnInterest(std::shared_ptr<const ndn::Interest> interest) override {
    const auto data = std::make_shared<ndn::Data>(interest->getName().getPrefix(2).append("v1"));
    ndn::StackHelper::getKeyChain().sign(*data);
    m_appLink->onReceiveData(*data);
  }

  std::string m_served;
};

HABIT(appsOnRouters) {
  branches();
  stack();
  route({{"/a", 1}});
  producer(1);
  for (const uint32_t id : {0, 1, 2, 4}) {
    consumer(id);
  }
  run();
}

HABIT(severalProducersOfOnePrefix) {
  branches();
  stack();
  route({{"/a", 0}, {"/a", 4}});
  producer(0);
  producer(4);
  consumer(1);
  consumer(3);
  run();
}

HABIT(nestedPrefixes) {
  branches();
  stack();
  route({{"/a", 0}, {"/a/b", 4}});
  apps();
  producer(4, "/a/b", {{"PayloadSize", "200"}});
  consumer(3, "/a/b");
  consumer(3, "/a/c");
  run();
}

/// The first consumers send while the helpers are still at work.
HABIT(appsFromTimeZero) {
  branches();
  stack(8, true);
  strategy("/", "multicast");
  producer(0);
  for (const uint32_t id : {3, 0, 4, 1}) {
    consumer(id, "/a", {0, 0, 2});
  }
  run();
}

HABIT(appsInstalledMidRun) {
  branches();
  stack();
  route({{"/a", 0}});
  const auto later = [](double seconds, const std::string& type, uint32_t id) {
    at(seconds, [=] {
      ObjectFactory factory("ns3::ndn::" + type);
      factory.Set("Prefix", StringValue("/a"));
      const auto app = factory.Create<Application>();
      app->SetAttributeFailSafe("MaxSeq", IntegerValue(6));
      app->TraceConnectWithoutContext("ReceivedDatas", MakeCallback(&print));
      node(id)->AddApplication(app);
    });
  };
  later(0.5, "Producer", 0);
  later(1, "ConsumerCbr", 3);
  later(2.5, "ConsumerCbr", 4);
  run();
}

/// Both forms of the Interest wait at node 2 for one packet.
HABIT(canBePrefix) {
  branches();
  stack();
  route({{"/a", 0}});
  Own::on(0, "/a");
  const auto loose = Own::on(3), exact = Own::on(4);
  for (int turn = 0; turn < 30; ++turn) {
    const std::string name = "/a/" + std::to_string(turn % 5);
    loose->ask(0.1 + 0.3 * turn, name, true, false);
    exact->ask(0.101 + 0.3 * turn, name + "/v1", false, false);
  }
  run();
}

/// Two producers, whose Data goes stale in stores that are full.
HABIT(freshness) {
  branches();
  stack(3);
  route({{"/a", 0}, {"/b", 4}});
  producer(0, "/a", {{"Freshness", "1s"}});
  producer(4, "/b", {{"Freshness", "250ms"}});
  const auto own = Own::on(3);
  for (int turn = 0; turn < 90; ++turn) {
    own->ask(0.1 + 0.11 * turn, (turn % 7 < 4 ? "/a/" : "/b/") + std::to_string(turn % 2), false, turn % 5 > 0);
  }
  run();
}

/// Prints "got" for requests at 1 s, at 1.5 s while the Data is fresh, and at 3 s when it is stale.
HABIT(staleData) {
  branches();
  stack();
  route({{"/a", 0}});
  producer(0, "/a", {{"Freshness", "1s"}});
  const auto own = Own::on(3);
  for (const double seconds : {1.0, 1.5, 3.0}) {
    own->ask(seconds, "/a/x", false, true);
  }
  run();
}

HABIT(payloadsAboveTheMtu) {
  branches();
  stack();
  route({{"/a", 0}});
  producer(0, "/a", {{"PayloadSize", "7000"}});
  consumer(3);
  consumer(4);
  run();
}

} // namespace habits
