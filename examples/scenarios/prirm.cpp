// PRIRM's default setting: a binary tree of 127 nodes, with the producer at its root and consumers on its last two
// levels. This is a plain ndnSIM scenario.
//
//   ndncache ndnsim --scheme prirm --warmup 100 prirm.cpp
#include "ns3/core-module.h"
#include "ns3/ndnSIM-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"

using namespace ns3;

int main(int argc, char* argv[]) {
  uint32_t depth = 6;
  uint32_t cacheSize = 100;
  double rate = 100;
  double duration = 300;
  std::string delayTrace, csTrace;
  CommandLine cmd;
  cmd.AddValue("depth", "Levels below the root", depth);
  cmd.AddValue("cacheSize", "Packets in each content store", cacheSize);
  cmd.AddValue("rate", "Requests per second of each consumer", rate);
  cmd.AddValue("duration", "Seconds to simulate", duration);
  cmd.AddValue("delayTrace", "A file for AppDelayTracer", delayTrace);
  cmd.AddValue("csTrace", "A file for CsTracer", csTrace);
  cmd.Parse(argc, argv);

  NodeContainer nodes, consumers;
  nodes.Create((2 << depth) - 1);
  PointToPointHelper link;
  link.SetDeviceAttribute("DataRate", StringValue("10Gbps"));
  link.SetChannelAttribute("Delay", StringValue("1ms"));
  for (uint32_t node = 1; node < nodes.GetN(); ++node) {
    link.Install(nodes.Get((node - 1) / 2), nodes.Get(node));
    if (node >= nodes.GetN() / 4) {
      consumers.Add(nodes.Get(node));
    }
  }

  ns3::ndn::StackHelper stack;
  stack.setCsSize(cacheSize);
  stack.setPolicy("nfd::cs::lru");
  stack.InstallAll();
  ns3::ndn::GlobalRoutingHelper routing;
  routing.InstallAll();
  routing.AddOrigins("/tree", nodes.Get(0));
  ns3::ndn::GlobalRoutingHelper::CalculateRoutes();

  ns3::ndn::AppHelper producer("ns3::ndn::Producer");
  producer.SetPrefix("/tree");
  producer.Install(nodes.Get(0));

  ns3::ndn::AppHelper consumer("ns3::ndn::ConsumerZipfMandelbrot");
  consumer.SetPrefix("/tree");
  consumer.SetAttribute("Frequency", DoubleValue(rate));
  consumer.SetAttribute("Randomize", StringValue("exponential"));
  consumer.SetAttribute("NumberOfContents", UintegerValue(1000));
  consumer.SetAttribute("s", DoubleValue(0.7));
  consumer.SetAttribute("q", DoubleValue(0.7));
  consumer.Install(consumers);

  if (!delayTrace.empty()) {
    ns3::ndn::AppDelayTracer::InstallAll(delayTrace);
  }
  if (!csTrace.empty()) {
    ns3::ndn::CsTracer::InstallAll(csTrace, Seconds(1));
  }
  Simulator::Stop(Seconds(duration));
  Simulator::Run();
  Simulator::Destroy();
  return 0;
}
