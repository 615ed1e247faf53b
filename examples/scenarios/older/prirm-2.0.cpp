// ../prirm.cpp, as it would be written for ndnSIM 2.0.
//
//   ndncache ndnsim --scheme prirm --warmup 100 --written-for 2.0 prirm-2.0.cpp
#include "ns3/core-module.h"
#include "ns3/ndnSIM-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"

namespace ns3 {

int main(int argc, char* argv[]) {
  uint32_t depth = 6;
  double rate = 100;
  double duration = 300;
  std::string delayTrace, csTrace;
  CommandLine cmd;
  cmd.AddValue("depth", "Levels below the root", depth);
  cmd.AddValue("rate", "Requests per second of each consumer", rate);
  cmd.AddValue("duration", "Seconds to simulate", duration);
  cmd.AddValue("delayTrace", "A file for AppDelayTracer", delayTrace);
  cmd.AddValue("csTrace", "A file for CsTracer", csTrace);
  cmd.Parse(argc, argv);

  Config::SetDefault("ns3::DropTailQueue::MaxPackets", StringValue("100"));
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

  ndn::StackHelper stack;
  stack.SetOldContentStore("ns3::ndn::cs::Lru", "MaxSize", "100");
  stack.InstallAll();
  ndn::GlobalRoutingHelper routing;
  routing.InstallAll();
  routing.AddOrigins("/tree", nodes.Get(0));
  ndn::GlobalRoutingHelper::CalculateRoutes();

  ndn::AppHelper producer("ns3::ndn::Producer");
  producer.SetPrefix("/tree");
  producer.Install(nodes.Get(0));

  ndn::AppHelper consumer("ns3::ndn::ConsumerZipfMandelbrot");
  consumer.SetPrefix("/tree");
  consumer.SetAttribute("Frequency", DoubleValue(rate));
  consumer.SetAttribute("Randomize", StringValue("exponential"));
  consumer.SetAttribute("NumberOfContents", UintegerValue(1000));
  consumer.SetAttribute("s", DoubleValue(0.7));
  consumer.SetAttribute("q", DoubleValue(0.7));
  consumer.Install(consumers);

  if (!delayTrace.empty()) {
    ndn::AppDelayTracer::InstallAll(delayTrace);
  }
  if (!csTrace.empty()) {
    ndn::CsTracer::InstallAll(csTrace, Seconds(1));
  }
  Simulator::Stop(Seconds(duration));
  Simulator::Run();
  Simulator::Destroy();
  return 0;
}

} // namespace ns3

int main(int argc, char* argv[]) {
  return ns3::main(argc, argv);
}
