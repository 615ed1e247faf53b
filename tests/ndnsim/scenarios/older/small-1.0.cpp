// ../small.cpp for ndnSIM 1.0. Only its use of the name `ndn` shows that.
#include "ns3/core-module.h"
#include "ns3/ndnSIM-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"

using namespace ns3;

int main() {
  NodeContainer line;
  line.Create(4);
  for (uint32_t node = 1; node < line.GetN(); ++node) {
    PointToPointHelper().Install(line.Get(node - 1), line.Get(node));
  }
  ndn::StackHelper stack;
  stack.SetDefaultRoutes(true);
  stack.Install(line);
  ndn::AppHelper producer("ns3::ndn::Producer"), consumer("ns3::ndn::ConsumerCbr");
  producer.SetPrefix("/a");
  producer.SetAttribute("PayloadSize", StringValue("1"));
  producer.Install(line.Get(0));
  consumer.SetPrefix("/a");
  consumer.SetAttribute("MaxSeq", StringValue("1"));
  for (int second = 1; second <= 4; ++second) {
    consumer.Install(line.Get(3)).Start(Seconds(second));
  }
  Simulator::Stop(Seconds(5));
  Simulator::Run();
  Simulator::Destroy();
}
