// A line of four nodes whose consumer asks four times for one name, or once if ONCE is set.
// Prints the name of a node's replacement policy after the run.
#include "ns3/ndnSIM/NFD/daemon/fw/forwarder.hpp"
#include "ns3/ndnSIM/helper/ndn-app-helper.hpp"
#include "ns3/ndnSIM/helper/ndn-stack-helper.hpp"
#include "ns3/ndnSIM/model/ndn-l3-protocol.hpp"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

int main() {
  ns3::NodeContainer line;
  line.Create(4);
  for (uint32_t node = 1; node < line.GetN(); ++node) {
    ns3::PointToPointHelper().Install(line.Get(node - 1), line.Get(node));
  }
  ns3::ndn::StackHelper stack;
  stack.SetDefaultRoutes(true);
  stack.Install(line);
  ns3::ndn::AppHelper producer("ns3::ndn::Producer"), consumer("ns3::ndn::ConsumerCbr");
  producer.SetPrefix("/a");
  producer.SetAttribute("PayloadSize", ns3::StringValue("1"));
  producer.Install(line.Get(0));
  consumer.SetPrefix("/a");
  consumer.SetAttribute("MaxSeq", ns3::StringValue("1"));
  for (int second = 1; second <= (std::getenv("ONCE") ? 1 : 4); ++second) {
    consumer.Install(line.Get(3)).Start(ns3::Seconds(second));
  }
  ns3::Simulator::Stop(ns3::Seconds(5));
  ns3::Simulator::Run();
  std::cout << line.Get(1)->GetObject<ns3::ndn::L3Protocol>()->getForwarder()->getCs().getPolicy()->getName() << "\n";
  ns3::Simulator::Destroy();
}
