// This folder holds all that differs between ndnSIM 2.7, 2.8 and 2.9. NDNCACHE_RELEASE is 27, 28 or 29.
#pragma once

#include "ns3/core-module.h"
#include "ns3/ndnSIM/NFD/daemon/fw/forwarder.hpp"
#include "ns3/ndnSIM/NFD/daemon/fw/strategy.hpp"
#include "ns3/ndnSIM/NFD/daemon/table/cs-policy.hpp"
#include "ns3/ndnSIM/model/ndn-l3-protocol.hpp"
#include "ns3/network-module.h"

#include "bridge.hpp"

namespace ndncache {

using ::ndn::Block;
using ::ndn::Data;
using ::ndn::Interest;
using ::ndn::Name;
using ::nfd::face::Face;
using ns3::Ptr;
using ns3::ndn::L3Protocol;
using PitEntry = std::shared_ptr<nfd::pit::Entry>;
using DataPtr = std::shared_ptr<const Data>;

class Shelf;

namespace release {

extern const char* const NAME;

using CsEntry = nfd::cs::Table::const_iterator;

nfd::FaceTable& faces(L3Protocol& stack);

void addRoute(nfd::Fib& fib, const Name& prefix, Face& face);

void sendData(Face& face, const Data& data);

/// Hands a link-layer packet to a face, as if it had come off the wire.
void receive(Face& face, Block packet);

/// The node's store if it is an ns3::ndn::ContentStore, which only 2.7 has.
Shelf* oldStore(const ns3::Node& node);

/// Whether the scenario itself gave the node an ns3::ndn::cs::Rust.
bool hasOurStore(const ns3::Node& node);

/// Stands in front of the strategy that the scenario chose, and passes every trigger on to it. Subclasses see the
/// triggers that matter to caching, with one signature for all releases.
class StrategyFront : public nfd::fw::Strategy {
public:
  explicit StrategyFront(nfd::Forwarder& forwarder);

  /// Lets the chosen strategy forward an Interest.
  void forward(const Interest& interest, Face& ingress, const PitEntry& entry);

protected:
  /// Lets the chosen strategy send the Data of a hit.
  void reply(const Data& data, Face& ingress, const PitEntry& entry);

  virtual void onMiss(const Interest& interest, Face& ingress, const PitEntry& entry) = 0;
  virtual void onHit(const Data& data, Face& ingress, const PitEntry& entry) = 0;
  virtual void afterNack(const PitEntry& entry) = 0;

private:
  nfd::fw::Strategy& chosen(const nfd::pit::Entry& entry);

#if NDNCACHE_RELEASE == 27
  void afterReceiveInterest(const Face& in, const Interest& interest, const PitEntry& entry) final {
    onMiss(interest, const_cast<Face&>(in), entry);
  }
  void afterContentStoreHit(const PitEntry& entry, const Face& in, const Data& data) final {
    onHit(data, const_cast<Face&>(in), entry);
  }
  void beforeSatisfyInterest(const PitEntry& entry, const Face& in, const Data& data) final {
    chosen(*entry).beforeSatisfyInterest(entry, in, data);
  }
  void afterReceiveData(const PitEntry& entry, const Face& in, const Data& data) final {
    chosen(*entry).afterReceiveData(entry, in, data);
  }
  void afterReceiveNack(const Face& in, const ::ndn::lp::Nack& nack, const PitEntry& entry) final {
    chosen(*entry).afterReceiveNack(in, nack, entry);
    afterNack(entry);
  }
#else
  using End = nfd::FaceEndpoint;

  void afterReceiveLoopedInterest(const End& in, const Interest& interest, nfd::pit::Entry& entry) final {
    chosen(entry).afterReceiveLoopedInterest(in, interest, entry);
  }
  void afterNewNextHop(const nfd::fib::NextHop& hop, const PitEntry& entry) final {
    chosen(*entry).afterNewNextHop(hop, entry);
  }
#endif

#if NDNCACHE_RELEASE == 28
  void afterReceiveInterest(const End& in, const Interest& interest, const PitEntry& entry) final {
    onMiss(interest, in.face, entry);
  }
  void afterContentStoreHit(const PitEntry& entry, const End& in, const Data& data) final {
    onHit(data, in.face, entry);
  }
  void beforeSatisfyInterest(const PitEntry& entry, const End& in, const Data& data) final {
    chosen(*entry).beforeSatisfyInterest(entry, in, data);
  }
  void afterReceiveData(const PitEntry& entry, const End& in, const Data& data) final {
    chosen(*entry).afterReceiveData(entry, in, data);
  }
  void afterReceiveNack(const End& in, const ::ndn::lp::Nack& nack, const PitEntry& entry) final {
    chosen(*entry).afterReceiveNack(in, nack, entry);
    afterNack(entry);
  }
#elif NDNCACHE_RELEASE == 29
  using Downstreams = std::set<std::pair<Face*, nfd::EndpointId>>;

  void afterReceiveInterest(const Interest& interest, const End& in, const PitEntry& entry) final {
    onMiss(interest, in.face, entry);
  }
  void afterContentStoreHit(const Data& data, const End& in, const PitEntry& entry) final {
    onHit(data, in.face, entry);
  }
  void beforeSatisfyInterest(const Data& data, const End& in, const PitEntry& entry) final {
    chosen(*entry).beforeSatisfyInterest(data, in, entry);
  }
  void satisfyInterest(const PitEntry& entry, const End& in, const Data& data, Downstreams& satisfied,
                       Downstreams& unsatisfied) final {
    chosen(*entry).satisfyInterest(entry, in, data, satisfied, unsatisfied);
  }
  void afterReceiveNack(const ::ndn::lp::Nack& nack, const End& in, const PitEntry& entry) final {
    chosen(*entry).afterReceiveNack(nack, in, entry);
    afterNack(entry);
  }
#endif

  nfd::StrategyChoice& m_choice;
};

} // namespace release
} // namespace ndncache
