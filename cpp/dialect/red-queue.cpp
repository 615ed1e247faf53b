// ns3::RedQueue, which ns-3 has since made a queue disc. NDN's faces go past queue discs, so this is a device's queue
// again, and asks one about each packet.
#include "ns3/red-queue-disc.h"

#include "dialect/dialect.hpp"

namespace ndncache {
namespace dialect {
namespace {

/// What the disc gets in place of a packet.
class Ticket final : public ns3::QueueDiscItem {
public:
  explicit Ticket(const ns3::Packet& packet) : QueueDiscItem(packet.Copy(), ns3::Address(), 0) {}
  void AddHeader() override {}
  bool Mark() override { return false; }
};

class RedQueue final : public ns3::Queue<ns3::Packet> {
public:
  ns3::ObjectFactory discs{"ns3::RedQueueDisc"};
  uint32_t limit = 0;
  int unit = ns3::PACKETS;

  bool Enqueue(Ptr<ns3::Packet> packet) override {
    if (!m_disc) {
      approximate("ns3::RedQueue decides by the present RedQueueDisc");
      SetMaxSize(ns3::QueueSize(ns3::PACKETS, UINT32_MAX));
      discs.Set("MaxSize", ns3::QueueSizeValue(ns3::QueueSize(static_cast<ns3::QueueSizeUnit>(unit), limit)));
      m_disc = discs.Create<ns3::QueueDisc>();
      m_disc->Initialize();
    }
    if (!m_disc->Enqueue(ns3::Create<Ticket>(*packet))) {
      DropBeforeEnqueue(packet);
      return false;
    }
    return DoEnqueue(m_packets.end(), packet);
  }

  Ptr<ns3::Packet> Dequeue() override {
    // The disc also learns of idle time by this.
    if (m_disc) {
      m_disc->Dequeue();
    }
    return DoDequeue(m_packets.begin());
  }

  Ptr<ns3::Packet> Remove() override { return Dequeue(); }
  Ptr<const ns3::Packet> Peek() const override { return DoPeek(m_packets.begin()); }

private:
  Ptr<ns3::QueueDisc> m_disc;
};

} // namespace

void addRedQueue() {
  auto type = ns3::TypeId("ns3::RedQueue").SetParent<ns3::Queue<ns3::Packet>>().AddConstructor<RedQueue>();
  type.AddAttribute("QueueLimit", "The most packets or bytes", ns3::UintegerValue(25),
                    ns3::MakeUintegerAccessor(&RedQueue::limit), ns3::MakeUintegerChecker<uint32_t>());
  type.AddAttribute("Mode", "The unit of the limit and the thresholds", ns3::EnumValue(ns3::PACKETS),
                    ns3::MakeEnumAccessor(&RedQueue::unit),
                    ns3::MakeEnumChecker(ns3::PACKETS, "QUEUE_MODE_PACKETS", ns3::BYTES, "QUEUE_MODE_BYTES"));
  for (const std::string name : {"MeanPktSize", "IdlePktSize", "Wait", "Gentle", "MinTh", "MaxTh", "QW", "LInterm",
                                 "Ns1Compat", "LinkBandwidth", "LinkDelay"}) {
    ns3::TypeId::AttributeInformation own;
    ns3::RedQueueDisc::GetTypeId().LookupAttributeByName(name, &own);
    const auto set = [name](ns3::ObjectBase& queue, const ns3::AttributeValue& value) {
      dynamic_cast<RedQueue&>(queue).discs.Set(name, value);
    };
    type.AddAttribute(name, own.help, *own.initialValue, setter(set), own.checker);
  }
  // The helpers add the type of item to a queue's name.
  ns3::TypeId("ns3::RedQueue<Packet>").SetParent(type).AddConstructor<RedQueue>();
}

} // namespace dialect
} // namespace ndncache
