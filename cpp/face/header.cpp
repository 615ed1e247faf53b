#include "face/header.hpp"

namespace ndncache {
namespace {

using InterestTag = ::ndn::SimpleTag<Buffer, 0x6e636368>;

/// Reads from and writes to the caller's label.
class LabelTag final : public ns3::Tag {
public:
  static ns3::TypeId GetTypeId() {
    static const auto id = ns3::TypeId("ndncache::LabelTag").SetParent<ns3::Tag>().AddConstructor<LabelTag>();
    return id;
  }

  explicit LabelTag(Label* label = nullptr) : m_label(label) {}

  ns3::TypeId GetInstanceTypeId() const override { return GetTypeId(); }
  uint32_t GetSerializedSize() const override { return 24 + (m_label ? m_label->header.size() : 0); }
  void Print(std::ostream& os) const override { os << "ndncache header"; }

  void Serialize(ns3::TagBuffer buffer) const override {
    buffer.WriteU32(m_label->sender);
    buffer.WriteU64(m_label->face);
    buffer.WriteU64(m_label->sent);
    buffer.WriteU32(m_label->header.size());
    buffer.Write(m_label->header.data(), m_label->header.size());
  }

  void Deserialize(ns3::TagBuffer buffer) override {
    if (m_label) {
      m_label->sender = buffer.ReadU32();
      m_label->face = buffer.ReadU64();
      m_label->sent = buffer.ReadU64();
      m_label->header.resize(buffer.ReadU32());
      buffer.Read(m_label->header.data(), m_label->header.size());
    }
  }

private:
  Label* m_label;
};

// A packet from another rank names the type of its tag, perhaps before this rank has sent one.
const ns3::TypeId g_labelType = LabelTag::GetTypeId();

Label* g_sending = nullptr;

} // namespace

const ns3::Packet* g_receiving = nullptr;

void attachHeader(const Interest& interest, Bytes header) {
  interest.setTag(std::make_shared<InterestTag>(copyOf(header)));
}

Bytes headerOf(const Interest& interest) {
  const auto tag = interest.getTag<InterestTag>();
  return tag ? bytesOf(tag->get()) : Bytes();
}

bool sendLabelled(const FaceInfo& egress, Bytes header, const Call& send) {
  Label label{egress.node->GetId(), egress.arrival().face, now(), copyOf(header)};
  const Scoped<Label*> sending(g_sending, &label);
  const uint64_t drops = egress.drops();
  send();
  return egress.drops() == drops;
}

void labelIfSending(const ns3::Packet& packet) {
  LabelTag any;
  if (g_sending && !packet.PeekPacketTag(any)) {
    packet.AddPacketTag(LabelTag(g_sending));
  }
}

bool readLabel(Label& label) {
  LabelTag tag(&label);
  return g_receiving && g_receiving->PeekPacketTag(tag);
}

} // namespace ndncache
