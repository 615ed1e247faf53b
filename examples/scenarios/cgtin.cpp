// CGTIN's default setting: a producer over 2 + 4 + 8 routers that hold 20 files each, with a consumer on each leaf.
// This is a plain ndnSIM scenario. Its consumers have no popularity classes, so Zipf runs over the files themselves,
// and each file is one packet.
//
//   ndncache ndnsim --scheme cgtin --warmup 100 cgtin.cpp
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

  Config::SetDefault("ns3::PointToPointNetDevice::DataRate", StringValue("1Gbps"));
  Config::SetDefault("ns3::PointToPointChannel::Delay", StringValue("1ms"));
  NodeContainer tree;
  tree.Create(15);
  for (uint32_t node = 1; node < tree.GetN(); ++node) {
    PointToPointHelper().Install(tree.Get((node - 1) / 2), tree.Get(node));
  }
  ndn3::StackHelper stack;
  stack.setCsSize(20);
  stack.Install(tree);
  for (uint32_t node = 1; node < tree.GetN(); ++node) {
    ndn3::FibHelper::AddRoute(tree.Get(node), "/files", tree.Get((node - 1) / 2), 1);
  }

  ndn3::AppHelper server("ns3::ndn::Producer");
  server.SetPrefix("/files");
  server.Install(tree.Get(0));
  ndn3::AppHelper user("ns3::ndn::ConsumerZipfMandelbrot");
  user.SetPrefix("/files");
  user.SetAttribute("Frequency", DoubleValue(40));
  user.SetAttribute("Randomize", StringValue("exponential"));
  user.SetAttribute("NumberOfContents", UintegerValue(40000));
  user.SetAttribute("s", DoubleValue(0.8));
  user.SetAttribute("q", DoubleValue(0));
  for (uint32_t leaf = 7; leaf < tree.GetN(); ++leaf) {
    user.Install(tree.Get(leaf));
  }

  Simulator::Stop(Seconds(duration));
  Simulator::Run();
  Simulator::Destroy();
  return 0;
}
