// Forwarding strategies.
#pragma once

#include "ns3/ndnSIM/NFD/daemon/fw/strategy.hpp"

#include "settings.hpp"

namespace mixture {

/// Sends each Interest on as a new packet, and answers each hit, a millisecond late.
class Dawdling : public nfd::fw::Strategy {
public:
  Dawdling(nfd::Forwarder& forwarder, const ndn::Name&) : Strategy(forwarder) { setInstanceName(getStrategyName()); }

  static const ndn::Name& getStrategyName() {
    static const auto name = ndn::Name("/localhost/nfd/strategy/dawdling").appendVersion(1);
    return name;
  }

private:
  using Entry = std::shared_ptr<nfd::pit::Entry>;

  void forwardLater(const ndn::Interest& interest, const Entry& entry) {
    at(0.001, [this, entry, anew = std::make_shared<ndn::Interest>(interest.wireEncode())] {
      if (entry->hasInRecords() && !entry->isSatisfied && lookupFib(*entry).hasNextHops()) {
        send(*anew, lookupFib(*entry).getNextHops().front().getFace(), entry);
      }
    });
  }

  void answerLater(const ndn::Data& data, const ndn::Face& face) {
    at(0.001, [face = std::const_pointer_cast<ndn::Face>(face.shared_from_this()), data = data.shared_from_this()] {
      sendOn(*face, *data, 0);
    });
  }

#ifdef HAS_OLD_STORES
  void afterReceiveInterest(const ndn::Face&, const ndn::Interest& interest, const Entry& entry) override {
    forwardLater(interest, entry);
  }
  void afterContentStoreHit(const Entry&, const ndn::Face& face, const ndn::Data& data) override {
    answerLater(data, face);
  }
  void send(const ndn::Interest& interest, ndn::Face& face, const Entry& entry) {
    sendInterest(entry, face, interest);
  }
#elif __has_include("ns3/ndnSIM/NFD/daemon/fw/best-route-strategy2.hpp")
  void afterReceiveInterest(const nfd::FaceEndpoint&, const ndn::Interest& interest, const Entry& entry) override {
    forwardLater(interest, entry);
  }
  void afterContentStoreHit(const Entry&, const nfd::FaceEndpoint& end, const ndn::Data& data) override {
    answerLater(data, end.face);
  }
  void send(const ndn::Interest& interest, ndn::Face& face, const Entry& entry) {
    sendInterest(entry, nfd::FaceEndpoint(face, 0), interest);
  }
#else
  void afterReceiveInterest(const ndn::Interest& interest, const nfd::FaceEndpoint&, const Entry& entry) override {
    forwardLater(interest, entry);
  }
  void afterContentStoreHit(const ndn::Data& data, const nfd::FaceEndpoint& end, const Entry&) override {
    answerLater(data, end.face);
  }
  void send(const ndn::Interest& interest, ndn::Face& face, const Entry& entry) {
    sendInterest(interest, face, entry);
  }
#endif
};

inline void chooseStrategy() {
  if (g_set.strategy == "dawdling") {
    ndn::StrategyChoiceHelper::InstallAll<Dawdling>("/a");
  } else {
    strategy("/a", g_set.strategy);
  }
  if (with("later-strategy")) {
    at(2.453, [] { forwarder(3).getStrategyChoice().insert("/a", "/localhost/nfd/strategy/multicast"); });
  }
}

} // namespace mixture
