// Carries a node's headers and messages over its links.
//
// NFD's link service encodes a fixed set of fields, so a header crosses a link as an ns-3 packet tag. It is on every
// fragment, is lost with them, and adds no bytes. A message is a Data packet under /localhost: the face fragments and
// counts it like any other, and the neighbour's forwarder drops it unread, as a scope violation.
#pragma once

#include "release/release.hpp"

namespace ndncache {

using Bytes = rust::Slice<const uint8_t>;

template <typename Container>
Bytes bytesOf(const Container& bytes) {
  return {bytes.data(), bytes.size()};
}

/// The device under a face; null if the face is not on a link.
Ptr<ns3::NetDevice> deviceOf(const Face& face);

/// A Data packet with ndnSIM's usual stand-in for a signature.
std::shared_ptr<Data> makeData(const Name& name, const std::vector<uint8_t>& content);

class Carrier {
public:
  /// While this exists, every packet that is handed to a device takes the header along.
  class Sending {
  public:
    explicit Sending(Bytes header) : m_before(std::exchange(s_sending, header)) {}
    ~Sending() { s_sending = m_before; }

  private:
    Bytes m_before;
  };

  struct Message {
    Bytes bytes;
    DataPtr copy;
  };

  /// Keeps a header with an Interest, for whenever a strategy sends it.
  static void attach(const Interest& interest, Bytes header);
  static Bytes headerOf(const Interest& interest);

  explicit Carrier(uint32_t node) : m_node(node) {}

  /// Starts to carry headers over a device.
  void watch(const Ptr<ns3::NetDevice>& device);

  /// The header of the packet that is being received from a link.
  Bytes received() const { return bytesOf(m_received); }
  void setReceived(Bytes header) { m_received.assign(header.begin(), header.end()); }

  static void send(Face& face, uint32_t peer, const Message& message);

  /// Whether `data` is a message to this node. If so, `message` refers into it.
  bool open(const Data& data, Message& message) const;

private:
  static void onTransmit(Ptr<const ns3::Packet> packet);
  void onReceive(Ptr<const ns3::Packet> packet);

  static Bytes s_sending;
  uint32_t m_node;
  std::vector<uint8_t> m_received;
};

} // namespace ndncache
