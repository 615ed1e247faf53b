#include "release/release.hpp"

#include "ns3/ndnSIM/utils/tracers/ndn-cs-tracer.hpp"

#if NDNCACHE_RELEASE == 29
#include "ns3/ndnSIM/ndn-cxx/lp/pit-token.hpp"
#endif

#include "carrier.hpp"
#include "interpose.hpp"
#include "options.hpp"
#include "session.hpp"

namespace ndncache {
namespace release {

StrategyFront::StrategyFront(nfd::Forwarder& forwarder) : Strategy(forwarder), m_choice(forwarder.getStrategyChoice()) {
  setInstanceName(Name("/localhost/nfd/strategy/ndncache").appendVersion(1));
}

nfd::fw::Strategy& StrategyFront::chosen(const nfd::pit::Entry& entry) {
  return chosenStrategy(m_choice, entry);
}

#if NDNCACHE_RELEASE == 27

const char* const NAME = "2.7";

nfd::FaceTable& faces(L3Protocol& stack) {
  return stack.getForwarder()->getFaceTable();
}

void addRoute(nfd::Fib& fib, const Name& prefix, Face& face) {
  fib.insert(prefix).first->addOrUpdateNextHop(face, 0, 0);
}

void receive(Face& face, Block packet) {
  face.getLinkService()->receivePacket(nfd::face::Transport::Packet(std::move(packet)));
}

void StrategyFront::forward(const Interest& interest, Face& ingress, const PitEntry& entry) {
  chosen(*entry).afterReceiveInterest(ingress, interest, entry);
}

void StrategyFront::reply(const Data& data, Face& ingress, const PitEntry& entry) {
  chosen(*entry).afterContentStoreHit(entry, ingress, data);
}

#else

nfd::FaceTable& faces(L3Protocol& stack) {
  return stack.getFaceTable();
}

void addRoute(nfd::Fib& fib, const Name& prefix, Face& face) {
  fib.addOrUpdateNextHop(*fib.insert(prefix).first, face, 0);
}

void receive(Face& face, Block packet) {
  face.getLinkService()->receivePacket(packet, 0);
}

Shelf* oldStore(const ns3::Node&) {
  return nullptr;
}

bool hasOurStore(const ns3::Node&) {
  return false;
}

#endif

#if NDNCACHE_RELEASE == 28

const char* const NAME = "2.8";

void sendData(Face& face, const Data& data) {
  face.sendData(data, 0);
}

void StrategyFront::forward(const Interest& interest, Face& ingress, const PitEntry& entry) {
  chosen(*entry).afterReceiveInterest(End(ingress, 0), interest, entry);
}

void StrategyFront::reply(const Data& data, Face& ingress, const PitEntry& entry) {
  chosen(*entry).afterContentStoreHit(entry, End(ingress, 0), data);
}

#else

void sendData(Face& face, const Data& data) {
  face.sendData(data);
}

#endif

#if NDNCACHE_RELEASE == 29

const char* const NAME = "2.9";

void StrategyFront::forward(const Interest& interest, Face& ingress, const PitEntry& entry) {
  chosen(*entry).afterReceiveInterest(interest, End(ingress, 0), entry);
}

void StrategyFront::reply(const Data& data, Face& ingress, const PitEntry& entry) {
  chosen(*entry).afterContentStoreHit(data, End(ingress, 0), entry);
}

#endif

} // namespace release
} // namespace ndncache

// Interposed functions whose signature or need depends on the release. See interpose.hpp.

#if NDNCACHE_RELEASE == 28
#define NDNCACHE_ENDPOINT_PARAMETER , const EndpointId& endpoint
#define NDNCACHE_ENDPOINT , endpoint
#else
#define NDNCACHE_ENDPOINT_PARAMETER
#define NDNCACHE_ENDPOINT
#endif

void nfd::face::LinkService::sendInterest(const Interest& interest NDNCACHE_ENDPOINT_PARAMETER) {
  static const auto stock = ndncache::original(&LinkService::sendInterest);
  const ndncache::Carrier::Sending sending(ndncache::Carrier::headerOf(interest));
  (this->*stock)(interest NDNCACHE_ENDPOINT);
}

void nfd::face::LinkService::sendData(const Data& data NDNCACHE_ENDPOINT_PARAMETER) {
  static const auto stock = ndncache::original(&LinkService::sendData);
  const ndncache::Carrier::Sending sending(ndncache::Agent::headerOf(data, *getFace()));
  (this->*stock)(data NDNCACHE_ENDPOINT);
}

#if NDNCACHE_RELEASE == 29
// The stock function ends without a return, which crashes an optimised build at its first cache hit. Only its path for
// a PIT token returns.
bool nfd::fw::Strategy::sendData(const Data& data, Face& egress, const shared_ptr<pit::Entry>& entry) {
  static const auto stock = ndncache::original(&Strategy::sendData);
  const auto waiting = entry->getInRecord(egress);
  const bool hasToken = waiting != entry->in_end() && waiting->getInterest().getTag<lp::PitToken>() != nullptr;
  if (hasToken || !(ndncache::Session::current() || ndncache::mendsStock())) {
    return (this->*stock)(data, egress, entry);
  }
  entry->deleteInRecord(egress);
  const bool isSent = m_forwarder.onOutgoingData(data, egress);
  if (!entry->hasInRecords()) {
    entry->isSatisfied = true;
    setExpiryTimer(entry, time::milliseconds::zero());
  }
  return isSent;
}
#endif

#if NDNCACHE_RELEASE == 27
// The stock function assumes the old store, and crashes without one.
void ns3::ndn::CsTracer::Connect() {
  static const auto stock = ndncache::original(&CsTracer::Connect);
  if (ndncache::mendsStock() && !(m_nodePtr && m_nodePtr->GetObject<ContentStore>())) {
    return Reset();
  }
  (this->*stock)();
}
#endif
