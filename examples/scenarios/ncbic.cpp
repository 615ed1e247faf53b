// NCBIC's default setting: 50 nodes of a locality network that flood their Interests, and hold 10 contents each.
// This is a plain ndnSIM scenario. Its contents are 1,000 bytes and not 1 MB, so scale the index entry with them:
//
//   ndncache ndnsim --scheme ncbic:index_size=1 --warmup 100 ncbic.cpp
#include "ns3/core-module.h"
#include "ns3/ndnSIM-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"

namespace ndn3 = ns3::ndn;
using namespace ns3;

int main(int argc, char* argv[]) {
  double duration = 300;
  CommandLine cmd;
  cmd.AddValue("duration", "Seconds to simulate", duration);
  cmd.Parse(argc, argv);

  NodeContainer nodes, users;
  nodes.Create(50);
  PointToPointHelper link;
  link.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
  link.SetChannelAttribute("Delay", StringValue("1ms"));
  // Each node joins the nearest one before it, and others with a probability that is higher nearby.
  const auto random = CreateObject<UniformRandomVariable>();
  std::vector<Vector> places;
  for (uint32_t node = 0; node < nodes.GetN(); ++node) {
    const Vector place{random->GetValue(), random->GetValue(), 0};
    const auto nearest = std::min_element(places.begin(), places.end(), [&](const Vector& a, const Vector& b) {
      return CalculateDistance(a, place) < CalculateDistance(b, place);
    });
    for (auto other = places.begin(); other != places.end(); ++other) {
      if (other == nearest || random->GetValue() < (CalculateDistance(*other, place) < 0.25 ? 0.15 : 0.015)) {
        link.Install(nodes.Get(node), nodes.Get(other - places.begin()));
      }
    }
    places.push_back(place);
    if (node > 0) {
      users.Add(nodes.Get(node));
    }
  }

  ndn3::StackHelper stack;
  stack.setCsSize(10);
  stack.SetDefaultRoutes(true);
  stack.InstallAll();
  ndn3::StrategyChoiceHelper::InstallAll("/content", "/localhost/nfd/strategy/multicast");
  ndn3::AppHelper server("ns3::ndn::Producer");
  server.SetPrefix("/content");
  server.SetAttribute("PayloadSize", UintegerValue(1000));
  server.Install(nodes.Get(0));
  ndn3::AppHelper user("ns3::ndn::ConsumerZipfMandelbrot");
  user.SetPrefix("/content");
  user.SetAttribute("Frequency", DoubleValue(10));
  user.SetAttribute("Randomize", StringValue("exponential"));
  user.SetAttribute("NumberOfContents", UintegerValue(2000));
  user.SetAttribute("s", DoubleValue(0.7));
  user.SetAttribute("q", DoubleValue(0));
  user.Install(users);

  Simulator::Stop(Seconds(duration));
  Simulator::Run();
  Simulator::Destroy();
  return 0;
}
