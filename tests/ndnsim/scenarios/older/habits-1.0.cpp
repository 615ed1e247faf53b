// What scenarios for ndnSIM 1.0 did: habits-1.0 [--strategy=TYPE] [--store=TYPE] [--size=N] [--habit=NAME].
//
// The producer is on node 0, and the consumers are on 3 and 4. Node 3 has a cheap, slow way by node 1 and a dear, fast
// one by node 2; node 4 hangs on node 3. Both consumers ask for the same ten names, 3 from 1 s and 4 from 3 s.
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/ndn-content-store.h"
#include "ns3/ndn-link-control-helper.h"
#include "ns3/ndnSIM-module.h"
#include "ns3/ndnSIM/utils/tracers/ndn-l3-aggregate-tracer.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/random-variable.h"

using namespace ns3;

static NodeContainer nodes;
static UniformVariable global(2, 4);

static NetDeviceContainer join(uint32_t a, uint32_t b, const char* delay) {
  PointToPointHelper link;
  link.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
  link.SetChannelAttribute("Delay", StringValue(delay));
  if (b == 4) {
    link.SetQueue("ns3::DropTailQueue", "Mode", StringValue("QUEUE_MODE_BYTES"), "MaxBytes", UintegerValue(5000));
  } else if (b == 2) {
    link.SetQueue("ns3::RedQueue", "MinTh", DoubleValue(2), "MaxTh", DoubleValue(4), "QW", DoubleValue(0.5));
  }
  return link.Install(nodes.Get(a), nodes.Get(b));
}

static void onRemoved(Ptr<const ndn::cs::Entry>, Time) {
  std::cout << "removed\n";
}

static void printTables() {
  for (uint32_t id = 0; id < nodes.GetN(); ++id) {
    const Ptr<ndn::ContentStore> store = nodes.Get(id)->GetObject<ndn::ContentStore>();
    uint32_t count = 0;
    for (Ptr<ndn::cs::Entry> entry = store->Begin(); entry != store->End(); entry = store->Next(entry)) {
      ++count;
    }
    std::cout << "holds " << count << " " << store->GetSize() << " " << nodes.Get(id)->GetObject<ndn::Pit>()->GetSize()
              << "\n";
  }
}

static void printMean(const char* name, const RandomVariable& variable) {
  double sum = 0;
  for (int draw = 0; draw < 100000; ++draw) {
    sum += variable.GetValue();
  }
  std::cout << "mean " << name << " " << sum / 100000 << "\n";
}

/// Each has the mean 3.
static void printVariables() {
  EmpiricalVariable empirical;
  empirical.CDF(2, 0);
  empirical.CDF(4, 1);
  double values[] = {1, 5};
  printMean("uniform", global);
  printMean("constant", ConstantVariable(3));
  printMean("sequential", SequentialVariable(1, 6));
  printMean("exponential", ExponentialVariable(3));
  printMean("pareto", ParetoVariable(3, 4));
  printMean("weibull", WeibullVariable(3, 1));
  printMean("normal", NormalVariable(3, 4));
  printMean("lognormal", LogNormalVariable(std::log(3) - 0.125, 0.5));
  printMean("gamma", GammaVariable(2, 1.5));
  printMean("erlang", ErlangVariable(2, 1.5));
  printMean("zipf", ZipfVariable(5, 0));
  printMean("triangular", TriangularVariable(0, 5, 3));
  printMean("empirical", empirical);
  printMean("deterministic", DeterministicVariable(values, 2));
}

/// Node 3 reaches the producer through a tunnel, whose IP packets pass node 1.
static void tunnel(const NetDeviceContainer& first, const NetDeviceContainer& second) {
  InternetStackHelper().InstallAll();
  Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(first);
  Ipv4AddressHelper("10.1.2.0", "255.255.255.0").Assign(second);
  Ipv4GlobalRoutingHelper::PopulateRoutingTables();
  ndn::IpFacesHelper::InstallAll();
  ndn::IpFacesHelper::CreateUdpFace(Seconds(0.5), nodes.Get(3), Ipv4Address("10.1.1.1"), "/a", 0);
}

int main(int argc, char* argv[]) {
  Config::SetDefault("ns3::DropTailQueue::MaxPackets", StringValue("7"));
  LogComponentEnable("ndn.fw", LOG_LEVEL_ERROR);
  std::string strategy, store, size, habit;
  CommandLine cmd;
  cmd.AddValue("strategy", "After ns3::ndn::fw::", strategy);
  cmd.AddValue("store", "After ns3::ndn::cs::", store);
  cmd.AddValue("size", "The store's MaxSize", size);
  cmd.AddValue("habit", "outage, tunnel, limits, small-pit, burst or variables", habit);
  cmd.Parse(argc, argv);

  nodes.Create(5);
  const NetDeviceContainer first = join(0, 1, "10ms"), second = join(1, 3, "10ms");
  join(0, 2, "1ms");
  join(2, 3, "1ms");
  for (const auto& device : {first.Get(0), join(3, 4, "1ms").Get(0)}) {
    std::cout << "queue " << DynamicCast<PointToPointNetDevice>(device)->GetQueue()->GetMaxSize() << "\n";
  }

  ndn::StackHelper stack;
  if (!strategy.empty()) {
    stack.SetForwardingStrategy("ns3::ndn::fw::" + strategy);
  }
  if (!store.empty()) {
    stack.SetContentStore("ns3::ndn::cs::" + store, size.empty() ? "" : "MaxSize", size);
  }
  stack.SetPit("ns3::ndn::pit::Persistent", "MaxSize", habit == "small-pit" ? "5" : "0");
  stack.EnableLimits(habit == "limits");
  stack.InstallAll();
  Config::ConnectWithoutContext("/NodeList/*/$ns3::ndn::cs::Stats::Lru/WillRemoveEntry", MakeCallback(&onRemoved));
  stack.AddRoute(nodes.Get(1), "/a", nodes.Get(0), 1);
  stack.AddRoute(nodes.Get(2), "/a", nodes.Get(0), 1);
  stack.AddRoute(nodes.Get(3), "/a", 0, 1);
  stack.AddRoute(nodes.Get(3), "/a", 1, 2);
  stack.AddRoute(nodes.Get(4), "/a", nodes.Get(3), 1);

  ndn::AppHelper consumer("ns3::ndn::ConsumerCbr"), producer("ns3::ndn::Producer");
  consumer.SetPrefix("/a");
  consumer.SetAttribute("Frequency", StringValue(habit == "burst" ? "100000" : "10"));
  consumer.SetAttribute("MaxSeq", StringValue("10"));
  const ApplicationContainer consumers = consumer.Install(NodeContainer(nodes.Get(3), nodes.Get(4)));
  producer.SetPrefix("/a");
  producer.Install(nodes.Get(0));
  // Long after they were installed.
  consumers.Get(0)->SetStartTime(Seconds(1));
  consumers.Get(1)->SetStartTime(Seconds(3));

  if (habit == "outage") {
    Simulator::Schedule(Seconds(1.25), ndn::LinkControlHelper::FailLink, nodes.Get(1), nodes.Get(3));
  } else if (habit == "tunnel") {
    tunnel(first, second);
  } else if (habit == "variables") {
    printVariables();
  }
  ndn::AppDelayTracer::InstallAll("delays.txt");
  ndn::CsTracer::InstallAll("stores.txt", Seconds(9));
  ndn::L3AggregateTracer::InstallAll("faces.txt", Seconds(9));
  ndn::L3RateTracer::Install(nodes.Get(4), "rates.txt", Seconds(9));
  Simulator::Schedule(Seconds(1.005), &printTables);
  Simulator::Schedule(Seconds(9), &printTables);
  Simulator::Stop(Seconds(10));
  Simulator::Run();
  Simulator::Destroy();
}
