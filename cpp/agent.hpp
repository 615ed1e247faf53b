// One node's go-between: it tells Rust what happens there, and carries out what Rust orders.
#pragma once

#include "carrier.hpp"
#include "ndncache/helper.hpp"
#include "shelf.hpp"
#include "strategy.hpp"

namespace ndncache {

inline uint64_t now() {
  return ns3::Simulator::Now().GetNanoSeconds();
}

class Agent {
public:
  Agent(uint32_t index, const Ptr<ns3::Node>& node);

  /// Begins to serve. `onNewFace` is called for each face that the node gets from now on.
  void start(rs::Simulation& simulation, std::function<void(const Face&)> onNewFace);

  uint32_t index() const { return m_index; }
  const Ptr<ns3::Node>& node() const { return m_node; }
  nfd::Forwarder& forwarder() const { return m_forwarder; }
  nfd::FaceTable& faces() const { return m_faces; }
  const Shelf& shelf() const { return m_shelf; }
  RustStrategy& strategy() { return m_strategy; }
  /// Hits and misses so far.
  std::pair<uint64_t, uint64_t> lookups() const { return {m_rust->hits(m_index), m_rust->misses(m_index)}; }

  /// Says which face leads to a neighbour.
  void addNeighbour(uint32_t peer, const Face& face) { m_neighbours.emplace(peer, face.getId()); }
  void linkChanged(uint32_t peer, bool isUp);

  rs::Packet describe(const Name& name, size_t size) const;
  rs::Packet describe(const Data& data) const { return describe(data.getName(), data.getContent().value_size()); }

  // From the shelf.
  void offered(const rs::Packet& packet, const DataPtr& data);
  /// Decides on an offer that satisfied no Interest.
  void settle();
  void erased(uint64_t id);
  void resized(uint64_t capacity);

  // From the strategy.
  /// Returns whether the Interest is to be held.
  bool missed(const rs::Packet& packet, const Interest& interest, const Face& ingress, nfd::pit::Entry& entry,
              bool mayRedirect);
  void hit(const Data& data, const Face& ingress);
  /// The forwarder has sent a Data packet on all the faces that it will.
  void afterData();

  /// The header for Data that is leaving on a face.
  static Bytes headerOf(const Data& data, const Face& egress);

  /// Carries out Rust's orders. `inHand` is the packet that came with a message.
  void carryOut(const DataPtr& inHand = nullptr);

private:
  void watch(Face& face);
  /// Tells Rust of Interests that became pending without it.
  Waiting& adopt(nfd::pit::Entry& entry);
  void onSatisfy(nfd::pit::Entry& entry, const Face& ingress, const Data& data);
  void onReceived(const Data& data);
  void onTimer(rust::Vec<uint8_t> timer);
  void carryOut(const rs::Order& order, const DataPtr& inHand);
  void answer(const rs::Order& order, const Data& data);
  rs::Arrival at(const Face& face) const;
  Bytes headerFrom(const Face& face) const;

  /// The agent whose forwarder is sending Data at this moment.
  static Agent* s_sender;

  const uint32_t m_index;
  const Ptr<ns3::Node> m_node;
  nfd::Forwarder& m_forwarder;
  nfd::FaceTable& m_faces;
  Shelf& m_shelf;
  RustStrategy m_strategy;
  Carrier m_carrier;
  rs::Simulation* m_rust = nullptr;
  Ptr<ns3::ndn::CacheScheme> m_traces;
  std::map<uint32_t, nfd::FaceId> m_neighbours;
  /// The face on which a redirect's Data enters the forwarder.
  std::shared_ptr<Face> m_answers;

  /// The packet that is on the shelf on trial.
  DataPtr m_offer;
  rs::Packet m_offered{};
  bool m_isStoringCopy = false;

  /// The Data that is being sent, and the entries that it satisfies.
  const Data* m_leaving = nullptr;
  std::vector<rust::Box<rs::Waiting>> m_satisfied;
};

} // namespace ndncache
