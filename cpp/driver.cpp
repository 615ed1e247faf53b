// `run --engine ndnsim`: builds a job's network from stock ndnSIM parts, and sends the requests that Rust draws.
#include "ns3/ndnSIM/NFD/daemon/fw/multicast-strategy.hpp"
#include "ns3/ndnSIM/apps/ndn-app.hpp"
#include "ns3/ndnSIM/helper/ndn-stack-helper.hpp"
#include "ns3/point-to-point-helper.h"

#include "base/interpose.hpp"
#include "network/network.hpp"

namespace ndncache {
namespace {

/// A consumer, or the producer of some prefixes. Rust has seen each Data packet by the time that it arrives here.
class Endpoint final : public ns3::ndn::App {
public:
  std::vector<Name> prefixes;
  std::function<void()> afterData;
  uint64_t freshnessMs = 0;

  void send(const Interest& interest) { m_appLink->onReceiveInterest(interest); }

private:
  void StartApplication() override {
    App::StartApplication();
    for (const Name& prefix : prefixes) {
      release::addRoute(GetNode()->GetObject<L3Protocol>()->getForwarder()->getFib(), prefix, *m_face);
    }
  }

  void OnInterest(std::shared_ptr<const Interest> interest) override {
    const auto size = describe(Network::current()->simulation(), interest->getName()).size;
    m_appLink->onReceiveData(*makeData(interest->getName(), Buffer(size), freshnessMs));
  }

  void OnData(DataPtr) override { afterData(); }
};

class Driver {
public:
  explicit Driver(rust::Box<rs::Simulation> job) : m_plan(job->job_network()) {
    ns3::RngSeedManager::SetRun(m_plan.seed);
    m_nodes.Create(m_plan.network.nodes.size());
    for (const auto& channel : m_plan.network.channels) {
      connect(channel);
    }
    ns3::ndn::StackHelper().Install(m_nodes);
    for (uint32_t node = 0; node < m_nodes.GetN(); ++node) {
      configure(forwarder(node), m_plan.network.nodes[node]);
      m_consumers.push_back(addEndpoint(node));
    }
    for (const auto& space : m_plan.network.prefixes) {
      route(space);
    }
    m_network = &Network::forJob(std::move(job), m_nodes);
  }

  void run() {
    // Applications start over the first few events of time 0.
    for (int pass = 0; pass < 3; ++pass) {
      ns3::ndn::StackHelper::ProcessWarmupEvents();
    }
    ns3::Simulator::ScheduleNow(&Driver::step, this);
    ns3::Simulator::Run();
  }

private:
  nfd::Forwarder& forwarder(uint32_t node) { return *m_nodes.Get(node)->GetObject<L3Protocol>()->getForwarder(); }

  void connect(const rs::Channel& channel) {
    ns3::PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", ns3::DataRateValue(ns3::DataRate(channel.bits_per_second)));
    link.SetChannelAttribute("Delay", ns3::TimeValue(ns3::NanoSeconds(channel.delay)));
    link.SetQueue("ns3::DropTailQueue<Packet>", "MaxSize", ns3::StringValue(std::to_string(channel.queue) + "p"));
    const auto devices = link.Install(m_nodes.Get(channel.a), m_nodes.Get(channel.b));
    m_devices[{channel.a, channel.b}] = devices.Get(0);
    m_devices[{channel.b, channel.a}] = devices.Get(1);
    if (m_plan.loss > 0) {
      setLoss(channel.a, channel.b, m_plan.loss);
      setLoss(channel.b, channel.a, m_plan.loss);
    }
  }

  void setLoss(uint32_t node, uint32_t peer, double probability) {
    const auto model = ns3::CreateObject<ns3::RateErrorModel>();
    model->SetUnit(ns3::RateErrorModel::ERROR_UNIT_PACKET);
    model->SetRate(probability);
    m_devices.at({node, peer})->SetAttribute("ReceiveErrorModel", ns3::PointerValue(model));
  }

  void configure(nfd::Forwarder& forwarder, const rs::NodeInfo& info) {
    // Rust keeps the capacity, which may be in bytes.
    forwarder.getCs().setLimit(info.cs.capacity > 0 ? INT32_MAX : 0);
    if (m_plan.floods) {
      forwarder.getStrategyChoice().insert(Name(), nfd::fw::MulticastStrategy::getStrategyName());
      // NFD forgets the nonces of a satisfied Interest, so a late copy of it would be flooded again.
      forwarder.beforeSatisfyInterest.connect([&forwarder](const nfd::pit::Entry& entry, const Face&, const Data&) {
        forwarder.getDeadNonceList().add(entry.getName(), entry.getInterest().getNonce());
        for (const auto& record : entry.getInRecords()) {
          forwarder.getDeadNonceList().add(entry.getName(), record.getLastNonce());
        }
      });
    }
  }

  Ptr<Endpoint> addEndpoint(uint32_t node) {
    const auto endpoint = ns3::CreateObject<Endpoint>();
    endpoint->afterData = [this] { step(); };
    endpoint->freshnessMs = m_plan.freshness / 1000000;
    m_nodes.Get(node)->AddApplication(endpoint);
    return endpoint;
  }

  void route(const rs::Namespace& space) {
    m_prefixes.emplace_back(std::string(space.uri));
    for (const uint32_t node : space.producers) {
      addEndpoint(node)->prefixes.push_back(m_prefixes.back());
    }
    for (const auto& hop : space.next_hops) {
      const auto face =
          m_nodes.Get(hop.node)->GetObject<L3Protocol>()->getFaceByNetDevice(m_devices.at({hop.node, hop.peer}));
      release::addRoute(forwarder(hop.node).getFib(), m_prefixes.back(), *face);
    }
  }

  void step() {
    const auto step = m_network->simulation().step(now());
    for (const auto& cut : step.cuts) {
      setLoss(cut.node, cut.peer, cut.is_down ? 1.0 : m_plan.loss);
    }
    for (const uint32_t node : step.nodes) {
      m_network->router(node)->carryOut();
    }
    for (const auto& request : step.requests) {
      ns3::Simulator::ScheduleWithContext(request.node, ns3::Time(), &Driver::send, this, request);
    }
    if (step.next == 0) {
      ns3::Simulator::Stop();
    } else if (step.next != m_nextTime || !m_next.IsRunning()) {
      m_next.Cancel();
      m_nextTime = step.next;
      m_next = ns3::Simulator::Schedule(ns3::NanoSeconds(step.next - now()), &Driver::step, this);
    }
  }

  void send(rs::Request request) {
    uint8_t id[8];
    for (size_t byte = 0; byte < sizeof id; ++byte) {
      id[byte] = request.packet.id >> 8 * byte;
    }
    const auto interest = std::make_shared<Interest>(
        Name(m_prefixes[request.packet.prefix]).append(::ndn::name::Component(id, id + sizeof id)));
    interest->setNonce(++m_nonce);
    interest->setCanBePrefix(false);
    interest->setMustBeFresh(m_plan.freshness > 0);
    interest->setInterestLifetime(::ndn::time::milliseconds(m_plan.lifetime / 1000000));
    m_network->simulation().expect(request.token);
    m_consumers[request.node]->send(*interest);
  }

  const rs::JobNetwork m_plan;
  ns3::NodeContainer m_nodes;
  std::map<std::pair<uint32_t, uint32_t>, Ptr<ns3::NetDevice>> m_devices;
  std::vector<Ptr<Endpoint>> m_consumers;
  std::vector<Name> m_prefixes;
  Network* m_network = nullptr;
  ns3::EventId m_next;
  uint64_t m_nextTime = 0;
  uint32_t m_nonce = 0;
};

} // namespace
} // namespace ndncache

/// The main function of the program that runs the job in the file argv[1].
extern "C" int ndncache_drive(int argc, char** argv) {
  try {
    ndncache::Driver driver(ndncache::rs::open_job(argc > 1 ? argv[1] : ""));
    driver.run();
    ns3::Simulator::Destroy();
  } catch (const std::exception& error) {
    ndncache::fail(error.what());
  }
  return 0;
}
