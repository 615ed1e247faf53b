#include "carrier.hpp"

#include "ns3/ndnSIM/model/ndn-net-device-transport.hpp"

namespace ndncache {
namespace {

/// A header within a node.
using InterestTag = ::ndn::SimpleTag<std::vector<uint8_t>, 0x6e636368>;

/// A header on a link. It reads from and writes to the caller's memory.
class LinkTag final : public ns3::Tag {
public:
  static ns3::TypeId GetTypeId() {
    static const auto id = ns3::TypeId("ndncache::LinkTag").SetParent<ns3::Tag>().AddConstructor<LinkTag>();
    return id;
  }

  LinkTag() = default;
  explicit LinkTag(Bytes from) : m_from(from) {}
  explicit LinkTag(std::vector<uint8_t>* into) : m_into(into) {}

  ns3::TypeId GetInstanceTypeId() const override { return GetTypeId(); }
  uint32_t GetSerializedSize() const override { return sizeof(uint32_t) + m_from.size(); }
  void Print(std::ostream& os) const override { os << "ndncache header"; }

  void Serialize(ns3::TagBuffer buffer) const override {
    buffer.WriteU32(m_from.size());
    buffer.Write(m_from.data(), m_from.size());
  }

  void Deserialize(ns3::TagBuffer buffer) override {
    if (m_into) {
      m_into->resize(buffer.ReadU32());
      buffer.Read(m_into->data(), m_into->size());
    }
  }

private:
  Bytes m_from;
  std::vector<uint8_t>* m_into = nullptr;
};

/// A message's content is this, then the message, then any Data packet that goes with it.
struct Preamble {
  /// A shared medium delivers to every neighbour.
  uint32_t addressee;
  uint32_t size;
};

const Name& messageName() {
  static const Name name("/localhost/ndncache");
  return name;
}

} // namespace

Bytes Carrier::s_sending;

Ptr<ns3::NetDevice> deviceOf(const Face& face) {
  const auto* transport = dynamic_cast<const ns3::ndn::NetDeviceTransport*>(face.getTransport());
  return transport ? transport->GetNetDevice() : nullptr;
}

// Encoded by hand, because each release has another interface for signatures.
std::shared_ptr<Data> makeData(const Name& name, const std::vector<uint8_t>& content) {
  namespace tlv = ::ndn::tlv;
  Block info(tlv::SignatureInfo), wire(tlv::Data);
  info.push_back(::ndn::makeNonNegativeIntegerBlock(tlv::SignatureType, 255));
  info.encode();
  wire.push_back(name.wireEncode());
  wire.push_back(Block(tlv::Content, std::make_shared<const ::ndn::Buffer>(content.begin(), content.end())));
  wire.push_back(info);
  wire.push_back(::ndn::makeNonNegativeIntegerBlock(tlv::SignatureValue, 0));
  wire.encode();
  return std::make_shared<Data>(wire);
}

void Carrier::attach(const Interest& interest, Bytes header) {
  interest.setTag(std::make_shared<InterestTag>(std::vector<uint8_t>(header.data(), header.data() + header.size())));
}

Bytes Carrier::headerOf(const Interest& interest) {
  const auto tag = interest.getTag<InterestTag>();
  return tag ? bytesOf(tag->get()) : Bytes();
}

void Carrier::watch(const Ptr<ns3::NetDevice>& device) {
  // A Wi-Fi device has these traces on its MAC.
  ns3::PointerValue mac;
  const Ptr<ns3::Object> source = device->GetAttributeFailSafe("Mac", mac) ? mac.GetObject() : Ptr<ns3::Object>(device);
  if (!source || !source->TraceConnectWithoutContext("MacTx", ns3::MakeCallback(&Carrier::onTransmit)) ||
      !source->TraceConnectWithoutContext("MacPromiscRx", ns3::MakeCallback(&Carrier::onReceive, this))) {
    throw std::runtime_error("a " + device->GetInstanceTypeId().GetName() +
                             " cannot carry a scheme's header; use point-to-point, CSMA or Wi-Fi links");
  }
}

void Carrier::onTransmit(Ptr<const ns3::Packet> packet) {
  if (s_sending.size() > 0) {
    packet->AddPacketTag(LinkTag(s_sending));
  }
}

void Carrier::onReceive(Ptr<const ns3::Packet> packet) {
  m_received.clear();
  LinkTag tag(&m_received);
  packet->PeekPacketTag(tag);
}

void Carrier::send(Face& face, uint32_t peer, const Message& message) {
  const Preamble preamble{peer, static_cast<uint32_t>(message.bytes.size())};
  std::vector<uint8_t> content(sizeof preamble + preamble.size);
  std::memcpy(content.data(), &preamble, sizeof preamble);
  std::memcpy(content.data() + sizeof preamble, message.bytes.data(), preamble.size);
  if (message.copy) {
    const Block& wire = message.copy->wireEncode();
    content.insert(content.end(), wire.begin(), wire.end());
  }
  release::sendData(face, *makeData(messageName(), content));
}

bool Carrier::open(const Data& data, Message& message) const {
  Preamble preamble{};
  if (data.getName() != messageName() || data.getContent().value_size() < sizeof preamble) {
    return false;
  }
  const uint8_t* body = data.getContent().value() + sizeof preamble;
  const size_t size = data.getContent().value_size() - sizeof preamble;
  std::memcpy(&preamble, data.getContent().value(), sizeof preamble);
  if (preamble.addressee != m_node || preamble.size > size) {
    return false;
  }
  message = {{body, preamble.size}, nullptr};
  if (preamble.size < size) {
    message.copy =
        std::make_shared<Data>(Block(std::make_shared<const ::ndn::Buffer>(body + preamble.size, body + size)));
  }
  return true;
}

} // namespace ndncache
