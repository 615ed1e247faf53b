// HCC's default setting: a core of 18 nodes with 12 edge clusters of 14, and 12 requesters that each ask 12 providers.
// This is a plain ndnSIM scenario. Its core is a ring with chords, in place of GEANT's.
//
//   ndncache ndnsim --scheme hcc:first_update=200 --warmup 200 hcc.cpp
#include "ns3/core-module.h"
#include "ns3/ndnSIM-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"

namespace ndn3 = ns3::ndn;
using namespace ns3;

int main(int argc, char* argv[]) {
  double duration = 1000;
  CommandLine cmd;
  cmd.AddValue("duration", "Seconds to simulate", duration);
  cmd.Parse(argc, argv);

  const uint32_t clusters = 12, size = 14;
  const auto random = CreateObject<UniformRandomVariable>();
  const auto join = [&](Ptr<Node> a, Ptr<Node> b) {
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    link.SetChannelAttribute("Delay", TimeValue(MicroSeconds(random->GetInteger(2500, 20000))));
    link.Install(a, b);
  };
  NodeContainer core, providers, requesters;
  core.Create(18);
  for (uint32_t node = 0; node < core.GetN(); ++node) {
    Names::Add("bb-" + std::to_string(node), core.Get(node));
    join(core.Get(node), core.Get((node + 1) % 18));
    join(core.Get(node), core.Get((node + 5) % 18));
  }
  for (uint32_t cluster = 0; cluster < clusters; ++cluster) {
    NodeContainer edge;
    edge.Create(size);
    join(core.Get(cluster), edge.Get(0));
    for (uint32_t node = 0; node < size; ++node) {
      join(edge.Get(node), edge.Get((node + 1) % size));
      if (node < size / 2) {
        join(edge.Get(node), edge.Get(node + random->GetInteger(2, size / 2)));
      }
    }
    providers.Add(edge.Get(random->GetInteger(1, size / 2)));
    requesters.Add(edge.Get(random->GetInteger(size / 2 + 1, size - 1)));
  }

  ndn3::StackHelper stack;
  stack.setCsSize(100);
  stack.InstallAll();
  ndn3::GlobalRoutingHelper routing;
  routing.InstallAll();
  ndn3::AppHelper provider("ns3::ndn::Producer");
  ndn3::AppHelper requester("ns3::ndn::ConsumerZipfMandelbrot");
  requester.SetAttribute("Frequency", DoubleValue(100.0 / clusters));
  requester.SetAttribute("Randomize", StringValue("exponential"));
  requester.SetAttribute("NumberOfContents", UintegerValue(10000));
  requester.SetAttribute("s", DoubleValue(0.85));
  requester.SetAttribute("q", DoubleValue(0));
  for (uint32_t cluster = 0; cluster < clusters; ++cluster) {
    const std::string prefix = "/provider" + std::to_string(cluster);
    routing.AddOrigins(prefix, providers.Get(cluster));
    provider.SetPrefix(prefix);
    provider.Install(providers.Get(cluster));
    requester.SetPrefix(prefix);
    requester.Install(requesters).Start(MilliSeconds(1));
  }
  ndn3::GlobalRoutingHelper::CalculateRoutes();

  Simulator::Stop(Seconds(duration));
  Simulator::Run();
  Simulator::Destroy();
  return 0;
}
