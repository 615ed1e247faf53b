#include "release/release.hpp"

#if NDNCACHE_RELEASE > 27
#include "ns3/ndnSIM/NFD/daemon/common/global.hpp"
#endif

namespace ndncache {
namespace release {

#if NDNCACHE_RELEASE == 27

nfd::FaceTable& faces(L3Protocol& stack) {
  return stack.getForwarder()->getFaceTable();
}

void addRoute(nfd::Fib& fib, const Name& prefix, Face& face) {
  fib.insert(prefix).first->addOrUpdateNextHop(face, 0, 0);
}

void receive(Face& face, Block packet) {
  face.getLinkService()->receivePacket(nfd::face::Transport::Packet(std::move(packet)));
}

nfd::scheduler::EventId schedule(::ndn::time::nanoseconds after, const Call& call) {
  return nfd::scheduler::schedule(after, call);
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

nfd::scheduler::EventId schedule(::ndn::time::nanoseconds after, const Call& call) {
  return nfd::getScheduler().schedule(after, call);
}

std::shared_ptr<Store> oldStore(const ns3::Node&) {
  return nullptr;
}

bool hasOurStore(const ns3::Node&) {
  return false;
}

#endif

void sendData(Face& face, const Data& data) {
#if NDNCACHE_RELEASE == 28
  face.sendData(data, 0);
#else
  face.sendData(data);
#endif
}

void forward(nfd::fw::Strategy& strategy, const Interest& interest, Face& ingress, const PitEntry& entry) {
#if NDNCACHE_RELEASE == 27
  strategy.afterReceiveInterest(ingress, interest, entry);
#elif NDNCACHE_RELEASE == 28
  strategy.afterReceiveInterest(nfd::FaceEndpoint(ingress, 0), interest, entry);
#else
  strategy.afterReceiveInterest(interest, nfd::FaceEndpoint(ingress, 0), entry);
#endif
}

} // namespace release
} // namespace ndncache
