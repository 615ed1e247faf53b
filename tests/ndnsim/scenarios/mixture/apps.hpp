// Applications, their names, and when they start. Each consumer counts its own requests.
#pragma once

#include <random>

#include "faces.hpp"

namespace mixture {

inline void countSatisfied(Time delay) {
  ++g_counts["satisfied"];
  g_counts["delay"] += delay.GetNanoSeconds();
}

/// Asks by Zipf's law, and never asks again of its own accord.
class Asker : public ndn::App {
  void StartApplication() override {
    App::StartApplication();
    std::vector<double> weights;
    for (uint32_t rank = 1; rank <= g_set.catalog; ++rank) {
      weights.push_back(1.0 / rank);
    }
    m_ranks = {weights.begin(), weights.end()};
    m_random.seed(GetNode()->GetId());
    ask();
  }

  void ask() {
    if (!m_active) {
      return;
    }
    const uint32_t number = 1 + m_ranks(m_random);
    // Under both-names, node 5 knows the whole name.
    const bool isExact = with("both-names") && GetNode()->GetId() == 5;
    const auto interest = std::make_shared<ndn::Interest>(isExact ? content(number).appendVersion(1) : content(number));
    interest->setCanBePrefix(!isExact && (with("versioned") || with("both-names") || with("new-versions")));
    interest->setMustBeFresh(with("new-versions") || with("new-payloads") || with("must-be-fresh"));
    interest->setNonce(GetNode()->GetId() << 24 | ++m_sent);
    if (with("next-hop")) {
      interest->setTag(std::make_shared<::ndn::lp::NextHopFaceIdTag>(upstream(GetNode()->GetId())));
    }
    ++g_counts[m_open.emplace(number, Simulator::Now()).second ? "requests" : "retransmissions"];
    m_appLink->onReceiveInterest(*interest);
    Simulator::Schedule(Seconds(1 / g_set.rate), &Asker::ask, this);
  }

  void OnData(std::shared_ptr<const ndn::Data> data) override {
    const auto request = m_open.find(data->getName()[1].toSequenceNumber());
    if (m_active && request != m_open.end()) {
      App::OnData(data);
      countSatisfied(Simulator::Now() - request->second);
      m_open.erase(request);
    }
  }

  std::mt19937 m_random;
  std::discrete_distribution<uint32_t> m_ranks;
  std::map<uint64_t, Time> m_open;
  uint32_t m_sent = 0;
};

/// A producer that shows only in the routes, once it has started.
class Server : public ndn::App {
  void StartApplication() override {
    App::StartApplication();
    ndn::FibHelper::AddRoute(GetNode(), "/a", m_face, 0);
  }

  void OnInterest(std::shared_ptr<const ndn::Interest> interest) override {
    App::OnInterest(interest);
    const uint8_t turn = Simulator::Now().GetSeconds();
    ndn::Name name = interest->getName().getPrefix(2);
    if (with("versioned") || with("both-names") || with("new-versions")) {
      name.appendVersion(with("new-versions") ? 1 + turn : 1);
    }
    m_appLink->onReceiveData(*makeData(name, with("new-payloads") ? turn : 0));
  }
};

/// The open requests of the stock consumers.
static std::set<std::pair<uint32_t, uint64_t>> g_open;

inline void onSent(std::shared_ptr<const ndn::Interest> interest, Ptr<ndn::App> app, std::shared_ptr<ndn::Face>) {
  const bool isNew = g_open.emplace(app->GetNode()->GetId(), interest->getName()[1].toSequenceNumber()).second;
  ++g_counts[isNew ? "requests" : "retransmissions"];
}

inline void onFullDelay(Ptr<ndn::App> app, uint32_t number, Time delay, uint32_t, int32_t) {
  g_open.erase({app->GetNode()->GetId(), number});
  countSatisfied(delay);
}

inline void onServed(std::shared_ptr<const ndn::Interest>, Ptr<ndn::App>, std::shared_ptr<ndn::Face>) {
  ++g_counts["served"];
}

inline Ptr<Application> makeConsumer() {
  Ptr<Application> app = with("own-apps") ? CreateObject<Asker>() : nullptr;
  if (!app) {
    ObjectFactory factory(with("cbr") ? "ns3::ndn::ConsumerCbr" : "ns3::ndn::ConsumerZipfMandelbrot");
    factory.Set("Prefix", StringValue("/a"));
    factory.Set("Frequency", DoubleValue(g_set.rate));
    factory.Set(with("cbr") ? "MaxSeq" : "NumberOfContents", StringValue(std::to_string(g_set.catalog)));
    app = factory.Create<Application>();
    app->TraceConnectWithoutContext("TransmittedInterests", MakeCallback(&onSent));
    app->TraceConnectWithoutContext("FirstInterestDataDelay", MakeCallback(&onFullDelay));
  }
  app->TraceConnectWithoutContext("ReceivedDatas", MakeCallback(&print));
  return app;
}

inline void installApps() {
  Ptr<Application> server = with("own-apps") ? CreateObject<Server>() : nullptr;
  if (!server) {
    ObjectFactory factory("ns3::ndn::Producer");
    factory.Set("Prefix", StringValue("/a"));
    factory.Set("Freshness", StringValue("400ms"));
    factory.Set("PayloadSize", StringValue(with("big-data") ? "4000" : "200"));
    server = factory.Create<Application>();
  }
  server->TraceConnectWithoutContext("ReceivedInterests", MakeCallback(&onServed));
  server->SetStartTime(Seconds(with("late-producer") ? 0.35 : with("tardy-producer") ? 0.05 : 0));
  node(0)->AddApplication(server);

  for (const uint32_t id : {4, 5}) {
    const auto app = makeConsumer();
    app->SetStartTime(Seconds(with("time-zero") ? 0 : 0.1 + 0.0013 * id));
    app->SetStopTime(Seconds(with("early-stop") && id == 4 ? 4.0061 : 0));
    if (with("late-consumer") && id == 5) {
      at(1.7, [app] { node(5)->AddApplication(app); });
    } else {
      node(id)->AddApplication(app);
    }
    // As ndnSIM's helpers do between one application and the next.
    for (int pass = 0; pass < 4; ++pass) {
      ndn::StackHelper::ProcessWarmupEvents();
    }
  }
}

} // namespace mixture
