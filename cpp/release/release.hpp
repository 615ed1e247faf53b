// This folder holds all that differs between ndnSIM 2.7, 2.8 and 2.9. NDNCACHE_RELEASE is 27, 28 or 29.
#pragma once

#include "base/types.hpp"

// What follows the packet, in the parameters and the arguments of a link service's sending and receiving.
#if NDNCACHE_RELEASE == 28
#define NDNCACHE_TO_PARAMETER , const EndpointId& endpoint
#define NDNCACHE_TO , endpoint
#else
#define NDNCACHE_TO_PARAMETER
#define NDNCACHE_TO
#endif
#if NDNCACHE_RELEASE == 27
#define NDNCACHE_FROM_PARAMETER
#define NDNCACHE_FROM
#else
#define NDNCACHE_FROM_PARAMETER , const EndpointId& endpoint
#define NDNCACHE_FROM , endpoint
#endif

namespace ndncache {

class Store;

namespace release {

nfd::FaceTable& faces(L3Protocol& stack);

void addRoute(nfd::Fib& fib, const Name& prefix, Face& face);

void sendData(Face& face, const Data& data);

/// Hands a link-layer packet to a face, as if it had come off the wire.
void receive(Face& face, Block packet);

/// Lets a strategy forward an Interest.
void forward(nfd::fw::Strategy& strategy, const Interest& interest, Face& ingress, const PitEntry& entry);

/// A timer of NFD's own scheduler, which ends with the result.
using Timer = nfd::scheduler::ScopedEventId;
nfd::scheduler::EventId schedule(::ndn::time::nanoseconds after, const Call& call);

/// The node's store if it is an ns3::ndn::ContentStore, which only 2.7 has.
std::shared_ptr<Store> oldStore(const ns3::Node& node);

/// Whether the scenario itself gave the node an ns3::ndn::cs::Rust.
bool hasOurStore(const ns3::Node& node);

/// A strategy that leaves every Interest pending. Data is sent on to all that wait for it, as by any strategy.
class WaitingStrategy : public nfd::fw::Strategy {
public:
  using Strategy::Strategy;

private:
#if NDNCACHE_RELEASE == 27
  void afterReceiveInterest(const Face&, const Interest&, const PitEntry&) final {}
#elif NDNCACHE_RELEASE == 28
  void afterReceiveInterest(const nfd::FaceEndpoint&, const Interest&, const PitEntry&) final {}
#else
  void afterReceiveInterest(const Interest&, const nfd::FaceEndpoint&, const PitEntry&) final {}
#endif
};

} // namespace release
} // namespace ndncache
