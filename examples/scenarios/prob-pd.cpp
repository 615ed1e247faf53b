// Prob-PD's default setting: 39 backbone nodes and 58 gateways, one of which is the producer, while each of the others
// has 100 to 300 users. This is a plain ndnSIM scenario. Its consumers have no chunks, so each object is one packet.
//
//   ndncache topo 3967.r0-conv-annotated.txt --without 'leaf-*' --format annotated > as3967.txt
//   ndncache ndnsim --scheme prob-pd --warmup 100 prob-pd.cpp -- --topology=as3967.txt
#include "ns3/core-module.h"
#include "ns3/ndnSIM-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"

namespace ndn3 = ns3::ndn;
using namespace ns3;

/// A stand-in for AS-3967: a ring with chords, and gateways with two uplinks each.
static void generate() {
  NodeContainer nodes;
  nodes.Create(97);
  PointToPointHelper link;
  link.SetChannelAttribute("Delay", StringValue("7ms"));
  for (uint32_t node = 0; node < nodes.GetN(); ++node) {
    Names::Add((node < 39 ? "bb-" : "gw-") + std::to_string(node), nodes.Get(node));
    link.Install(nodes.Get(node), nodes.Get((node + 1) % 39));
    link.Install(nodes.Get(node), nodes.Get((node + 7) % 39));
  }
}

int main(int argc, char* argv[]) {
  double duration = 200;
  std::string file;
  CommandLine cmd;
  cmd.AddValue("duration", "Seconds to simulate", duration);
  cmd.AddValue("topology", "An annotated topology whose gateways are named gw-*", file);
  cmd.Parse(argc, argv);

  AnnotatedTopologyReader reader;
  reader.SetFileName(file);
  file.empty() ? generate() : static_cast<void>(reader.Read());
  Config::Set("/NodeList/*/DeviceList/*/$ns3::PointToPointNetDevice/DataRate", StringValue("40Gbps"));
  ndn3::StackHelper stack;
  stack.setCsSize(100);
  stack.InstallAll();

  std::vector<Ptr<Node>> gateways;
  std::copy_if(NodeList::Begin(), NodeList::End(), std::back_inserter(gateways),
               [](Ptr<Node> node) { return Names::FindName(node).find("gw-") == 0; });
  NS_ABORT_MSG_IF(gateways.empty(), "the topology has no gw- node");
  const auto fromFive = [](Ptr<Node> node) { return std::abs(static_cast<int>(node->GetNDevices()) - 5); };
  const Ptr<Node> source = *std::min_element(gateways.begin(), gateways.end(),
                                             [&](Ptr<Node> a, Ptr<Node> b) { return fromFive(a) < fromFive(b); });
  ndn3::GlobalRoutingHelper routing;
  routing.InstallAll();
  routing.AddOrigins("/video", source);
  ndn3::GlobalRoutingHelper::CalculateRoutes();
  ndn3::AppHelper producer("ns3::ndn::Producer");
  producer.SetPrefix("/video");
  producer.Install(source);

  // The users of a gateway, at one request a second each, add up to one Poisson consumer.
  const auto users = CreateObject<UniformRandomVariable>();
  ndn3::AppHelper consumer("ns3::ndn::ConsumerZipfMandelbrot");
  consumer.SetPrefix("/video");
  consumer.SetAttribute("Randomize", StringValue("exponential"));
  consumer.SetAttribute("NumberOfContents", UintegerValue(10000));
  consumer.SetAttribute("s", DoubleValue(1.0));
  consumer.SetAttribute("q", DoubleValue(0.5));
  for (const auto& gateway : gateways) {
    if (gateway != source) {
      consumer.SetAttribute("Frequency", DoubleValue(users->GetInteger(100, 300)));
      consumer.Install(gateway);
    }
  }

  Simulator::Stop(Seconds(duration));
  Simulator::Run();
  Simulator::Destroy();
  return 0;
}
